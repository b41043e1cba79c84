package config

import (
	"io/fs"
	"strings"

	"rigfloor/engine"
	"rigfloor/engine/rodpump"
	"rigfloor/internal/config/yamltree"
)

// WellFile is a checked well file.
type WellFile struct {
	Well     rodpump.Well // passes Validate
	Warnings []Problem
}

// LoadWell reads a well file of fsys, or of the disk if that is nil. Its errors are Problems.
func LoadWell(fsys fs.FS, path string) (*WellFile, error) { return Load(fsys, path, ReadWell) }

// ReadWell reads a well file that states its design.
func ReadWell(root *Value) *WellFile {
	well := readWellFile(root)
	if refuseWish(root) {
		return nil
	}
	return finishWell(root, well)
}

func finishWell(root *Value, well rodpump.Well) *WellFile {
	if model, err := rodpump.NewModel(well); err == nil {
		for _, w := range model.Warnings() {
			root.WarnOfFile(w)
		}
	} else if root.Is(yamltree.Map) {
		placeFaults(root, err)
	}
	return &WellFile{Well: well, Warnings: root.Warnings()}
}

var (
	geometry = OneOf(map[string]rodpump.Geometry{
		"conventional": rodpump.Conventional, "mark2": rodpump.MarkII, "reverse-mark": rodpump.ReverseMark, "air": rodpump.AirBalanced,
	}, map[string]rodpump.Geometry{
		"mark ii": rodpump.MarkII, "markii": rodpump.MarkII, "mark 2": rodpump.MarkII, "air-balanced": rodpump.AirBalanced,
	})
	rotation = OneOf(map[string]rodpump.Rotation{"clockwise": rodpump.Clockwise, "counterclockwise": rodpump.Counterclockwise},
		map[string]rodpump.Rotation{
			"cw": rodpump.Clockwise, "ccw": rodpump.Counterclockwise,
			"counter-clockwise": rodpump.Counterclockwise, "anticlockwise": rodpump.Counterclockwise,
		})
)

func readWellFile(root *Value) (w rodpump.Well) {
	o := root.Object()
	w.Unit = readPumpingUnit(o.Section("unit"))
	wish := Get(o, "production", production, &w.Target.Production).Given()
	needUnless(wish, o, "speed", Positive(Speed), &w.Speed)

	pump := o.NeedSection("pump", "give the pump's depth and plunger").Object()
	Need(pump, "depth", Positive(Length), &w.Pump.Depth)
	needUnless(wish, pump, "plunger", Positive(Length), &w.Pump.Plunger)
	Get(pump, "efficiency", Positive(Percent), &w.Target.Efficiency)
	pump.Close()

	for _, v := range needSectionUnless(wish, o, "rods", "list the rod sections, top to bottom").FilledList() {
		w.Rods = append(w.Rods, readRod(v))
	}

	fluid := needSectionUnless(wish, o, "fluid", "give the fluid's specific_gravity, 1.0 for fresh water").Object()
	Need(fluid, "specific_gravity", Positive(Number), &w.Fluid.SpecificGravity)
	Get(fluid, "level", Pointer(Length), &w.Fluid.Level)
	fluid.Close()

	readTubing(o.Section("tubing"), &w)
	readPumpCard(o.Section("pump_card"), &w)
	readWellDesign(o, &w)
	w.PitmanJoint = readPitmanJoint(o.Section("pitman_joint"))
	o.Close()
	return w
}

func readRod(v *Value) (r rodpump.Rod) {
	o := v.Object()
	Need(o, "diameter", Positive(Length), &r.Diameter)
	Need(o, "length", Positive(Length), &r.Length)
	Get(o, "grade", Text, &r.Grade)
	Get(o, "weight", Positive(Weight), &r.Weight)
	Get(o, "modulus", Positive(Pressure), &r.Modulus)
	o.Close()
	return r
}

func readTubing(v *Value, w *rodpump.Well) {
	var anchored bool
	o := v.Object()
	gauged := Get(o, "pressure", Pointer(Pressure), &w.TubingPressure).Given()
	stated := Get(o, "anchored", Flag, &anchored)
	metal := Get(o, "area", Positive(Area), &w.TubingArea)
	if !gauged || metal.Given() {
		stated.Require("give true or false")
	}
	o.Close()
	if anchored {
		w.TubingArea = 0
	} else if stated.Given() && stated.OK() {
		metal.Require("unanchored tubing stretches, so give its metal area, such as 1.812 in2")
	}
}

func readPumpCard(v *Value, w *rodpump.Well) {
	o := v.Object()
	Get(o, "damping", Positive(Number), &w.CardDamping)
	Get(o, "harmonics", Integer(5, 100), &w.Harmonics)
	o.Close()
}

func readPumpingUnit(v *Value) *rodpump.Unit {
	var u rodpump.Unit
	o := v.Object()
	Get(o, "model", Text, &u.Model)
	Get(o, "geometry", geometry, &u.Geometry)
	readDimensions(o.Section("dimensions"), &u.Dimensions)
	Get(o, "stroke", Positive(Length), &u.Stroke)
	Get(o, "rotation", rotation, &u.Rotation)
	Get(o, "phase_angle", Pointer(Angle), &u.PhaseAngle)
	Get(o, "structural_unbalance", Pointer(Force), &u.StructuralUnbalance)
	Get(o, "counterbalance_moment", Pointer(Torque), &u.CounterbalanceMoment)
	Get(o, "counterbalance_effect", Pointer(Force), &u.CounterbalanceEffect)
	Get(o, "gearbox_rating", Positive(Torque), &u.GearboxRating)
	Get(o, "structure_rating", Positive(Force), &u.StructureRating)
	u.Air = readAir(o.Section("air"))
	u.Weights = readWeights(o.Section("counterweights"))
	o.Close()
	if !v.Given() {
		return nil
	}
	return &u
}

func readDimensions(v *Value, d *rodpump.Dimensions) {
	o := v.Object()
	Get(o, "A", Positive(Length), &d.A)
	Get(o, "C", Positive(Length), &d.C)
	Get(o, "I", Positive(Length), &d.I)
	Get(o, "K", Positive(Length), &d.K)
	Get(o, "P", Positive(Length), &d.P)
	Get(o, "R", Positive(Length), &d.R)
	o.Close()
}

func readAir(v *Value) *rodpump.AirBalance {
	var air rodpump.AirBalance
	o := v.Object()
	Need(o, "constant", Positive(Area), &air.Constant)
	Get(o, "tank_pressure", Positive(Pressure), &air.TankPressure)
	Need(o, "beam_pressure", Pressure, &air.BeamPressure)
	o.Close()
	if !v.Given() {
		return nil
	}
	return &air
}

// placeFaults gives the engine's faults their lines. It drops those that may
// only follow from a figure that could not be read.
func placeFaults(root *Value, err error) {
	unitFailed := root.Key("unit").Failed()
	for _, fault := range engine.FieldErrors(err) {
		if v := root.Locate(fault.Field); fault.Field == "" {
			root.Fail("%s", fault.Message)
		} else if !v.Failed() && (!unitFailed || !strings.HasPrefix(fault.Field, "unit.")) {
			root.FailAt(fault.Field, fault.Message)
		}
	}
}
