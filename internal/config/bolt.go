package config

import (
	"fmt"
	"slices"
	"strings"

	"rigfloor/engine"
	"rigfloor/engine/bolt"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config/yamltree"
)

// BoltFile is a checked bolt file, or a well file with a pitman joint.
type BoltFile struct {
	Joint            bolt.Joint
	MinLoad, MaxLoad units.Force // on the whole joint
	// Well is set for a well file, and then takes the place of the rest.
	Well *WellFile
}

// fraction reads 50% or 0.5. A bare 50 is refused, so that a bare 1 has one meaning.
var fraction = Positive(Kind[float64]{Form: "a share such as 50% or 0.5", Parse: func(s string) (float64, error) {
	if strings.HasSuffix(s, "%") {
		x, err := Percent.Parse(s)
		return x / 100, err
	}
	x, err := Number.Parse(s)
	if err == nil && x > 1 {
		err = fmt.Errorf("%g is more than the whole; for a percentage, write %g%%", x, x)
	}
	return x, err
}})

// LoadBolt reads a bolt file, or a well file's pitman joint. Its errors are Problems.
func LoadBolt(path string) (*BoltFile, error) { return Load(nil, path, ReadBolt) }

// ReadBolt is the reader of LoadBolt.
func ReadBolt(root *Value) *BoltFile {
	if describesWell(root) {
		file := ReadWell(root)
		if root.Sound() && file.Well.PitmanJoint == nil {
			root.Locate("pitman_joint").Fail("missing; describe the joint's bolts, as in configs/well-pitman.yaml")
		}
		return &BoltFile{Well: file}
	}
	file := readBoltFile(root)
	bolts, err := file.Joint.Tighten()
	if err == nil && !root.Key("load").Failed() {
		_, err = bolts.Rate(file.MinLoad, file.MaxLoad)
	}
	if root.Is(yamltree.Map) {
		placeBoltFaults(root, err)
	}
	return file
}

func describesWell(root *Value) bool {
	return root.Is(yamltree.Map) && slices.ContainsFunc(root.Node.Entries, func(e yamltree.Entry) bool {
		key := yamltree.Fold(e.Key)
		return key == "rods" || key == "pump" || key == yamltree.Fold("pitman_joint")
	})
}

func readBoltFile(root *Value) *BoltFile {
	var f BoltFile
	o := root.Object()
	readJoint(o, &f.Joint)
	load := o.NeedSection("load", "give the min and max force on the whole joint").Object()
	Need(load, "min", Force, &f.MinLoad)
	Need(load, "max", Force, &f.MaxLoad)
	load.Close()
	o.Close()
	return &f
}

func readPitmanJoint(v *Value) *rodpump.PitmanJoint {
	var j rodpump.PitmanJoint
	o := v.Object()
	readJoint(o, &j.Joint)
	Need(o, "load_share", fraction, &j.LoadShare)
	o.Close()
	if !v.Is(yamltree.Map) {
		return nil
	}
	return &j
}

func readJoint(o *Object, j *bolt.Joint) {
	Need(o, "size", Kind[string]{Form: "a size such as M20, or M20 x 1.5", Parse: OneLine}, &j.Size)
	Need(o, "class", Kind[string]{Form: "a property class such as 8.8", Parse: OneLine}, &j.Class)
	Need(o, "bolts", Integer(1, 1000), &j.Bolts)
	Get(o, "grip", Positive(Length), &j.Grip)
	Get(o, "stiffness_factor", Positive(Number), &j.StiffnessFactor)
	Get(o, "stress_concentration", Positive(Number), &j.StressConcentration)
	Get(o, "endurance_limit", Positive(Pressure), &j.EnduranceLimit)
	Get(o, "preload", fraction, &j.PreloadShare)
	Get(o, "nut_factor", Positive(Number), &j.NutFactor)
	Get(o, "torque_share", fraction, &j.TorqueShare)

	required := o.Section("required").Object()
	Get(required, "fatigue", Positive(Number), &j.Required.Fatigue)
	Get(required, "yield", Positive(Number), &j.Required.Yield)
	Get(required, "separation", Positive(Number), &j.Required.Separation)
	Get(required, "thread_shear", Positive(Number), &j.Required.ThreadShear)
	Get(required, "torsion", Positive(Number), &j.Required.Torsion)
	required.Close()
}

// placeBoltFaults gives the engine's faults their lines, unless the figure could not even be read.
func placeBoltFaults(root *Value, err error) {
	for _, fault := range engine.FieldErrors(err) {
		if v := root.Locate(fault.Field); !v.Failed() {
			v.Fail("%s", fault.Message)
		}
	}
}
