package well

import (
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/well/stroke"
)

// Source says how a well's Position channel gives cards. The zero value is a
// plain position sensor; otherwise one field is set.
type Source struct {
	// Card makes both Load and Position the card's serial.
	Card *config.Card
	// Switch makes Position a switch that the crank trips once a turn.
	Switch *stroke.SwitchSettings
	// BeamArm makes Position the beam's angle, with the rod hung this far from the bearing.
	BeamArm units.Length
}

const defaultDebounce = 200 * time.Millisecond

var (
	pulseKind  = config.OneOf(map[string]stroke.Pulse{"rising": stroke.Rising, "falling": stroke.Falling, "count": stroke.Counted}, nil)
	deviceName = config.Kind[string]{Form: "the name of a device that has a card section", Parse: config.OneLine}
)

// sourceKeys are the keys that say where a well's load and position come from.
type sourceKeys struct {
	load, position, card, crankSwitch, beam, arm *config.Value
	loadName, positionName                       string
	beamArm                                      units.Length
}

func askSource(o *config.Object) *sourceKeys {
	k := &sourceKeys{}
	k.load = config.Get(o, "load", config.Reference, &k.loadName)
	k.position = config.Get(o, "position", config.Reference, &k.positionName)
	k.card = config.Get(o, "card", deviceName, &k.positionName)
	k.crankSwitch = o.Section("crank_switch")
	k.beam = config.Get(o, "beam_angle", config.Reference, &k.positionName)
	k.arm = config.Get(o, "beam_arm", config.Positive(config.Length), &k.beamArm)
	return k
}

// readSource fills in a well's channels and source, once its design is known.
func readSource(r *config.Reader, k *sourceKeys, w *Settings, design, crank *config.Value, spm units.Speed) {
	settings, channel, channelName := readSwitch(k.crankSwitch)
	config.Exclusive(k.position, k.card, k.crankSwitch, k.beam)
	if k.beam.Absent() {
		k.arm.Forbid("only beam_angle needs it")
	}
	if k.card.Given() {
		k.load.Forbid("the card holds the load")
		crank.Forbid("a buffered card cannot be matched to live angles")
		findCard(r, k.card, k.positionName, w)
		return
	}
	if k.card.Absent() {
		k.load.Require("give " + config.Reference.Form)
	}
	at, name, dimension := k.position, k.positionName, units.OfLength
	switch unit, known := linkedUnit(w.Design), design.Absent() || w.Design != nil; {
	case k.crankSwitch.Given():
		at, name, dimension, w.Source.Switch = channel, channelName, units.Dimensionless, settings
		crank.Forbid("the crank switch gives the angle")
		if unit == nil && known {
			k.crankSwitch.Fail("position comes from the linkage, so give a design whose unit has dimensions or is in the catalog")
		}
	case k.beam.Given():
		at, dimension, w.Source.BeamArm = k.beam, units.OfAngle, k.beamArm
		if k.arm.Absent() && unit != nil {
			w.Source.BeamArm = unit.Dimensions.A
		} else if known {
			k.arm.Require("give the distance from the beam's bearing to the polished rod, or a design whose unit has dimensions")
		}
	case k.card.Absent() && k.crankSwitch.Absent() && k.beam.Absent():
		k.position.Require("give " + config.Reference.Form + ", or else card, crank_switch or beam_angle")
	}
	if c := r.Channel(k.load, k.loadName, units.OfForce); c != nil {
		w.Load = *c
	}
	if c := r.Channel(at, name, dimension); c != nil {
		w.Position = *c
	}
	if w.Position.Period > w.Load.Period {
		checkCardRate(at, w.Position, spm)
	} else {
		checkCardRate(k.load, w.Load, spm)
	}
}

func readSwitch(v *config.Value) (s *stroke.SwitchSettings, channel *config.Value, name string) {
	s = &stroke.SwitchSettings{Debounce: defaultDebounce}
	o := v.Object()
	channel = config.Need(o, "channel", config.Reference, &name)
	config.Need(o, "angle", config.Angle, &s.Angle)
	config.Get(o, "pulse", pulseKind, &s.Pulse)
	config.Get(o, "debounce", config.Duration.Where(func(d time.Duration) bool { return d <= 2*time.Second }, "2s or less"), &s.Debounce)
	o.Close()
	return s, channel, name
}

// linkedUnit returns a design's unit if its linkage is known.
func linkedUnit(design *rodpump.Well) *rodpump.Unit {
	if design == nil {
		return nil
	}
	m, err := rodpump.NewModel(*design)
	if err != nil || m.Linkage() == nil {
		return nil
	}
	return m.Unit()
}

func findCard(r *config.Reader, v *config.Value, name string, w *Settings) {
	switch d := r.Device(v, name); {
	case d == nil:
	case d.Card == nil:
		v.Fail("%s has no card section; describe its registers there", name)
	default:
		serial := d.Card.Serial
		serial.Period = d.Period
		w.Source.Card, w.Load, w.Position = d.Card, serial, serial
	}
}
