package config

import (
	"slices"
	"strings"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/stroke"
)

// Source says how a well's Position channel gives cards. The zero value is a
// plain position sensor; otherwise one field is set.
type Source struct {
	// Card makes both Load and Position the card's serial.
	Card *Card
	// Switch makes Position a switch that the crank trips once a turn.
	Switch *stroke.SwitchSettings
	// BeamArm makes Position the beam's angle, with the rod hung this far from the bearing.
	BeamArm units.Length
}

const defaultDebounce = 200 * time.Millisecond

var (
	pulseKind  = choice(map[string]stroke.Pulse{"rising": stroke.Rising, "falling": stroke.Falling, "count": stroke.Counted}, nil)
	deviceName = kind[string]{form: "the name of a device that has a card section", parse: oneLine}
)

// sourceKeys are the keys that say where a well's load and position come from.
type sourceKeys struct {
	load, position, card, crankSwitch, beam, arm *value
	loadName, positionName                       string
	beamArm                                      units.Length
}

func askSource(o *object) *sourceKeys {
	k := &sourceKeys{}
	k.load = get(o, "load", reference, &k.loadName)
	k.position = get(o, "position", reference, &k.positionName)
	k.card = get(o, "card", deviceName, &k.positionName)
	k.crankSwitch = o.section("crank_switch")
	k.beam = get(o, "beam_angle", reference, &k.positionName)
	k.arm = get(o, "beam_arm", positive(length), &k.beamArm)
	return k
}

// readSource fills in a well's channels and source, once its design is known.
func (r *siteReader) readSource(k *sourceKeys, w *Well, design, crank *value, spm units.Speed) {
	settings, channel, channelName := readSwitch(k.crankSwitch)
	exclusive(k.position, k.card, k.crankSwitch, k.beam)
	if k.beam.absent() {
		k.arm.forbid("only beam_angle needs it")
	}
	if k.card.given() {
		k.load.forbid("the card holds the load")
		crank.forbid("a buffered card cannot be matched to live angles")
		r.findCard(k.card, k.positionName, w)
		return
	}
	if k.card.absent() {
		k.load.require("give " + reference.form)
	}
	at, name, dimension := k.position, k.positionName, units.OfLength
	switch unit, known := linkedUnit(w.Design), design.absent() || w.Design != nil; {
	case k.crankSwitch.given():
		at, name, dimension, w.Source.Switch = channel, channelName, units.Dimensionless, settings
		crank.forbid("the crank switch gives the angle")
		if unit == nil && known {
			k.crankSwitch.fail("position comes from the linkage, so give a design whose unit has dimensions or is in the catalog")
		}
	case k.beam.given():
		at, dimension, w.Source.BeamArm = k.beam, units.OfAngle, k.beamArm
		if k.arm.absent() && unit != nil {
			w.Source.BeamArm = unit.Dimensions.A
		} else if known {
			k.arm.require("give the distance from the beam's bearing to the polished rod, or a design whose unit has dimensions")
		}
	case k.card.absent() && k.crankSwitch.absent() && k.beam.absent():
		k.position.require("give " + reference.form + ", or else card, crank_switch or beam_angle")
	}
	if c := r.channels.find(k.load, k.loadName, units.OfForce); c != nil {
		w.Load = *c
	}
	if c := r.channels.find(at, name, dimension); c != nil {
		w.Position = *c
	}
	if w.Position.Period > w.Load.Period {
		checkCardRate(at, w.Position, spm)
	} else {
		checkCardRate(k.load, w.Load, spm)
	}
}

func readSwitch(v *value) (s *stroke.SwitchSettings, channel *value, name string) {
	s = &stroke.SwitchSettings{Debounce: defaultDebounce}
	o := v.object()
	channel = need(o, "channel", reference, &name)
	need(o, "angle", angle, &s.Angle)
	get(o, "pulse", pulseKind, &s.Pulse)
	get(o, "debounce", duration.where(func(d time.Duration) bool { return d <= 2*time.Second }, "2s or less"), &s.Debounce)
	o.close()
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

func (r *siteReader) findCard(v *value, name string, w *Well) {
	i := slices.IndexFunc(r.site.Devices, func(d Device) bool { return strings.EqualFold(d.Name, name) })
	switch {
	case !v.ok():
	case i < 0 && r.channels.partial:
		v.markFailed()
	case i < 0:
		v.fail("there is no device %q; %s", shorten(name), offer(name, r.channels.devices))
	case r.site.Devices[i].Card == nil:
		v.fail("%s has no card section; describe its registers there", name)
	default:
		d := r.site.Devices[i]
		serial := d.Card.Serial
		serial.Period = d.Period
		w.Source.Card, w.Load, w.Position = d.Card, serial, serial
	}
}
