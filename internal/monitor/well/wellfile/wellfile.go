// Package wellfile reads the files that describe a well: its design, a wish for
// one, and a bolted joint.
package wellfile

import (
	"io/fs"
	"strings"

	"rigfloor/engine"
	"rigfloor/engine/rodpump"
	"rigfloor/internal/config"
	"rigfloor/internal/config/yamltree"
)

// File is a checked well file.
type File struct {
	Well     rodpump.Well // passes Validate
	Warnings []config.Problem
}

// Load reads a well file of fsys, or of the disk if that is nil. Its errors are Problems.
func Load(fsys fs.FS, path string) (*File, error) { return config.Load(fsys, path, Read) }

// Read reads a well file that states its design.
func Read(root *config.Value) *File {
	well := readWellFile(root)
	if refuseWish(root) {
		return nil
	}
	return finishWell(root, well)
}

func finishWell(root *config.Value, well rodpump.Well) *File {
	if model, err := rodpump.NewModel(well); err == nil {
		for _, w := range model.Warnings() {
			root.WarnOfFile(w)
		}
	} else if root.Is(yamltree.Map) {
		placeFaults(root, err)
	}
	return &File{Well: well, Warnings: root.Warnings()}
}

var (
	geometry = config.OneOf(map[string]rodpump.Geometry{
		"conventional": rodpump.Conventional, "mark2": rodpump.MarkII, "reverse-mark": rodpump.ReverseMark, "air": rodpump.AirBalanced,
	}, map[string]rodpump.Geometry{
		"mark ii": rodpump.MarkII, "markii": rodpump.MarkII, "mark 2": rodpump.MarkII, "air-balanced": rodpump.AirBalanced,
	})
	rotation = config.OneOf(map[string]rodpump.Rotation{"clockwise": rodpump.Clockwise, "counterclockwise": rodpump.Counterclockwise},
		map[string]rodpump.Rotation{
			"cw": rodpump.Clockwise, "ccw": rodpump.Counterclockwise,
			"counter-clockwise": rodpump.Counterclockwise, "anticlockwise": rodpump.Counterclockwise,
		})
)

func readWellFile(root *config.Value) (w rodpump.Well) {
	o := root.Object()
	w.Unit = readPumpingUnit(o.Section("unit"))
	wish := config.Get(o, "production", production, &w.Target.Production).Given()
	needUnless(wish, o, "speed", config.Positive(config.Speed), &w.Speed)

	pump := o.NeedSection("pump", "give the pump's depth and plunger").Object()
	config.Need(pump, "depth", config.Positive(config.Length), &w.Pump.Depth)
	needUnless(wish, pump, "plunger", config.Positive(config.Length), &w.Pump.Plunger)
	config.Get(pump, "efficiency", config.Positive(config.Percent), &w.Target.Efficiency)
	pump.Close()

	for _, v := range needSectionUnless(wish, o, "rods", "list the rod sections, top to bottom").FilledList() {
		w.Rods = append(w.Rods, readRod(v))
	}

	fluid := needSectionUnless(wish, o, "fluid", "give the fluid's specific_gravity, 1.0 for fresh water").Object()
	config.Need(fluid, "specific_gravity", config.Positive(config.Number), &w.Fluid.SpecificGravity)
	config.Get(fluid, "level", config.Pointer(config.Length), &w.Fluid.Level)
	fluid.Close()

	readTubing(o.Section("tubing"), &w)
	readPumpCard(o.Section("pump_card"), &w)
	readWellDesign(o, &w)
	w.PitmanJoint = readPitmanJoint(o.Section("pitman_joint"))
	o.Close()
	return w
}

func readRod(v *config.Value) (r rodpump.Rod) {
	o := v.Object()
	config.Need(o, "diameter", config.Positive(config.Length), &r.Diameter)
	config.Need(o, "length", config.Positive(config.Length), &r.Length)
	config.Get(o, "grade", config.Text, &r.Grade)
	config.Get(o, "weight", config.Positive(config.Weight), &r.Weight)
	config.Get(o, "modulus", config.Positive(config.Pressure), &r.Modulus)
	o.Close()
	return r
}

func readTubing(v *config.Value, w *rodpump.Well) {
	var anchored bool
	o := v.Object()
	gauged := config.Get(o, "pressure", config.Pointer(config.Pressure), &w.TubingPressure).Given()
	stated := config.Get(o, "anchored", config.Flag, &anchored)
	metal := config.Get(o, "area", config.Positive(config.Area), &w.TubingArea)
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

func readPumpCard(v *config.Value, w *rodpump.Well) {
	o := v.Object()
	config.Get(o, "damping", config.Positive(config.Number), &w.CardDamping)
	config.Get(o, "harmonics", config.Integer(5, 100), &w.Harmonics)
	o.Close()
}

func readPumpingUnit(v *config.Value) *rodpump.Unit {
	var u rodpump.Unit
	o := v.Object()
	config.Get(o, "model", config.Text, &u.Model)
	config.Get(o, "geometry", geometry, &u.Geometry)
	readDimensions(o.Section("dimensions"), &u.Dimensions)
	config.Get(o, "stroke", config.Positive(config.Length), &u.Stroke)
	config.Get(o, "rotation", rotation, &u.Rotation)
	config.Get(o, "phase_angle", config.Pointer(config.Angle), &u.PhaseAngle)
	config.Get(o, "structural_unbalance", config.Pointer(config.Force), &u.StructuralUnbalance)
	config.Get(o, "counterbalance_moment", config.Pointer(config.Torque), &u.CounterbalanceMoment)
	config.Get(o, "counterbalance_effect", config.Pointer(config.Force), &u.CounterbalanceEffect)
	config.Get(o, "gearbox_rating", config.Positive(config.Torque), &u.GearboxRating)
	config.Get(o, "structure_rating", config.Positive(config.Force), &u.StructureRating)
	u.Air = readAir(o.Section("air"))
	u.Weights = readWeights(o.Section("counterweights"))
	o.Close()
	if !v.Given() {
		return nil
	}
	return &u
}

func readDimensions(v *config.Value, d *rodpump.Dimensions) {
	o := v.Object()
	config.Get(o, "A", config.Positive(config.Length), &d.A)
	config.Get(o, "C", config.Positive(config.Length), &d.C)
	config.Get(o, "I", config.Positive(config.Length), &d.I)
	config.Get(o, "K", config.Positive(config.Length), &d.K)
	config.Get(o, "P", config.Positive(config.Length), &d.P)
	config.Get(o, "R", config.Positive(config.Length), &d.R)
	o.Close()
}

func readAir(v *config.Value) *rodpump.AirBalance {
	var air rodpump.AirBalance
	o := v.Object()
	config.Need(o, "constant", config.Positive(config.Area), &air.Constant)
	config.Get(o, "tank_pressure", config.Positive(config.Pressure), &air.TankPressure)
	config.Need(o, "beam_pressure", config.Pressure, &air.BeamPressure)
	o.Close()
	if !v.Given() {
		return nil
	}
	return &air
}

// placeFaults gives the engine's faults their lines. It drops those that may
// only follow from a figure that could not be read.
func placeFaults(root *config.Value, err error) {
	unitFailed := root.Key("unit").Failed()
	for _, fault := range engine.FieldErrors(err) {
		if v := root.Locate(fault.Field); fault.Field == "" {
			root.Fail("%s", fault.Message)
		} else if !v.Failed() && (!unitFailed || !strings.HasPrefix(fault.Field, "unit.")) {
			root.FailAt(fault.Field, fault.Message)
		}
	}
}

func readWeights(v *config.Value) *rodpump.CrankWeights {
	var w rodpump.CrankWeights
	o := v.Object()
	config.Need(o, "weight", config.Positive(config.Force), &w.Weight)
	config.Get(o, "position", config.Positive(config.Length), &w.Position)
	config.Get(o, "innermost", config.Positive(config.Length), &w.Innermost)
	config.Get(o, "outermost", config.Positive(config.Length), &w.Outermost)
	o.Close()
	if !v.Given() {
		return nil
	}
	return &w
}
