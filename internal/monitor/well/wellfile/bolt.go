package wellfile

import (
	"fmt"
	"slices"
	"strings"

	"rigfloor/engine"
	"rigfloor/engine/bolt"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/config/yamltree"
)

// BoltFile is a checked bolt file, or a well file with a pitman joint.
type BoltFile struct {
	Joint            bolt.Joint
	MinLoad, MaxLoad units.Force // on the whole joint
	// Well is set for a well file, and then takes the place of the rest.
	Well *File
}

// fraction reads 50% or 0.5. A bare 50 is refused, so that a bare 1 has one meaning.
var fraction = config.Positive(config.Kind[float64]{Form: "a share such as 50% or 0.5", Parse: func(s string) (float64, error) {
	if strings.HasSuffix(s, "%") {
		x, err := config.Percent.Parse(s)
		return x / 100, err
	}
	x, err := config.Number.Parse(s)
	if err == nil && x > 1 {
		err = fmt.Errorf("%g is more than the whole; for a percentage, write %g%%", x, x)
	}
	return x, err
}})

// LoadBolt reads a bolt file, or a well file's pitman joint. Its errors are Problems.
func LoadBolt(path string) (*BoltFile, error) { return config.Load(nil, path, ReadBolt) }

// ReadBolt is the reader of LoadBolt.
func ReadBolt(root *config.Value) *BoltFile {
	if describesWell(root) {
		file := Read(root)
		if root.Sound() && file.Well.PitmanJoint == nil {
			root.Locate("pitman_joint").Fail("missing; describe the joint's bolts, as in configs/well-pitman.yaml")
		}
		return &BoltFile{Well: file}
	}
	file := &BoltFile{}
	o := root.Object()
	readJoint(o, &file.Joint)
	load := o.NeedSection("load", "give the min and max force on the whole joint").Object()
	config.Need(load, "min", config.Force, &file.MinLoad)
	config.Need(load, "max", config.Force, &file.MaxLoad)
	load.Close()
	o.Close()

	bolts, err := file.Joint.Tighten()
	if err == nil && !root.Key("load").Failed() {
		_, err = bolts.Rate(file.MinLoad, file.MaxLoad)
	}
	if root.Is(yamltree.Map) {
		placeBoltFaults(root, err)
	}
	return file
}

func describesWell(root *config.Value) bool {
	return root.Is(yamltree.Map) && slices.ContainsFunc(root.Node.Entries, func(e yamltree.Entry) bool {
		key := yamltree.Fold(e.Key)
		return key == "rods" || key == "pump" || key == yamltree.Fold("pitman_joint")
	})
}

func readPitmanJoint(v *config.Value) *rodpump.PitmanJoint {
	var j rodpump.PitmanJoint
	o := v.Object()
	readJoint(o, &j.Joint)
	config.Need(o, "load_share", fraction, &j.LoadShare)
	o.Close()
	if !v.Is(yamltree.Map) {
		return nil
	}
	return &j
}

func readJoint(o *config.Object, j *bolt.Joint) {
	config.Need(o, "size", config.Kind[string]{Form: "a size such as M20, or M20 x 1.5", Parse: config.OneLine}, &j.Size)
	config.Need(o, "class", config.Kind[string]{Form: "a property class such as 8.8", Parse: config.OneLine}, &j.Class)
	config.Need(o, "bolts", config.Integer(1, 1000), &j.Bolts)
	config.Get(o, "grip", config.Positive(config.Length), &j.Grip)
	config.Get(o, "stiffness_factor", config.Positive(config.Number), &j.StiffnessFactor)
	config.Get(o, "stress_concentration", config.Positive(config.Number), &j.StressConcentration)
	config.Get(o, "endurance_limit", config.Positive(config.Pressure), &j.EnduranceLimit)
	config.Get(o, "preload", fraction, &j.PreloadShare)
	config.Get(o, "nut_factor", config.Positive(config.Number), &j.NutFactor)
	config.Get(o, "torque_share", fraction, &j.TorqueShare)

	required := o.Section("required").Object()
	config.Get(required, "fatigue", config.Positive(config.Number), &j.Required.Fatigue)
	config.Get(required, "yield", config.Positive(config.Number), &j.Required.Yield)
	config.Get(required, "separation", config.Positive(config.Number), &j.Required.Separation)
	config.Get(required, "thread_shear", config.Positive(config.Number), &j.Required.ThreadShear)
	config.Get(required, "torsion", config.Positive(config.Number), &j.Required.Torsion)
	required.Close()
}

// placeBoltFaults gives the engine's faults their lines, unless the figure could not even be read.
func placeBoltFaults(root *config.Value, err error) {
	for _, fault := range engine.FieldErrors(err) {
		if v := root.Locate(fault.Field); !v.Failed() {
			v.Fail("%s", fault.Message)
		}
	}
}
