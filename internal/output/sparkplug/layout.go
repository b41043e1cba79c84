package sparkplug

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// A device is lost after lostPolls without an answer, and no sooner than lostAfter.
const (
	lostPolls = 3
	lostAfter = 5 * time.Second
)

// Layout lists a site's Sparkplug devices with every field that each can send.
type Layout struct{ devices []deviceLayout }

type deviceLayout struct {
	name string
	// source names the Modbus device that this one is lost with.
	source   string
	patience time.Duration
	live     []field
	records  []recordLayout
}

type recordLayout struct {
	kind   record.Kind
	prefix string
	fields []field
}

// LayoutOf returns the layout of a site.
func LayoutOf(site *config.Site) Layout {
	var l Layout
	periods := map[string]time.Duration{}
	add := func(name, source string, live []field, records ...recordLayout) {
		l.devices = append(l.devices, deviceLayout{name, source, max(lostPolls*periods[source], lostAfter), live, records})
	}
	for _, d := range site.Devices {
		periods[d.Name] = d.Period
		var live []field
		for _, c := range d.Channels {
			u := site.Units.Output(c.Unit)
			live = append(live, field{c.Name + u.Suffix(), typeDouble, u.String()})
		}
		add(d.Name, d.Name, live)
	}
	c := catalog{site.Units}
	for _, t := range site.Tongs {
		add(t.Name, t.Load.Device, c.in(units.FtLbf, "torque"), c.makeup(), c.action(c.tongAction()))
	}
	for _, w := range site.Wells {
		live := slices.Concat(c.in(units.Lbf, "load"), c.in(units.In, "position"), c.in(units.InLbf, "torque"), []field{spm})
		add(w.Name, cmp.Or(w.Load.Device, w.Position.Device), live, c.stroke(w), c.action(nil))
	}
	for _, h := range site.HotTaps {
		live := slices.Concat(c.in(units.FtLbf, "torque"), c.in(units.RPM, "speed"), c.in(units.PSI, "pressure"), c.in(units.Pct, "load"), c.parts(h))
		add(h.Name, h.Pressure.Device, live, c.cut(h), c.action(nil))
	}
	return l
}

// Fields whose keys are the same in every unit system.
var (
	spm      = field{"spm", typeDouble, "spm"}
	duration = field{"duration_s", typeDouble, "s"}
	running  = field{"running_h", typeDouble, "h"}
)

// catalog names the fields of records in a site's units.
type catalog struct{ system units.System }

// in names quantities, given the unit that they have in oilfield units.
func (c catalog) in(oilfield units.Unit, names ...string) (all []field) {
	u := c.system.Unit(oilfield)
	for _, name := range names {
		all = append(all, field{name + u.Suffix(), typeDouble, u.String()})
	}
	return all
}

func plain(t dataType, keys ...string) (all []field) {
	for _, key := range keys {
		all = append(all, field{key: key, dataType: t})
	}
	return all
}

func (c catalog) makeup() recordLayout {
	return recordLayout{record.Makeup, "Makeup/", slices.Concat(
		plain(typeString, "id", "verdict", "doubt", "connection"), plain(typeBoolean, "breakout"),
		c.in(units.FtLbf, "peak_torque", "low", "target", "high"), c.in(units.In, "od", "id"),
		plain(typeDouble, "pulls"), []field{duration},
	)}
}

func (c catalog) stroke(w config.Well) recordLayout {
	fields := slices.Concat(
		plain(typeString, "id", "diagnosis", "evidence", "warning", "balance_advice"), plain(typeBoolean, "balance_estimated"),
		plain(typeDouble, "stroke_count", "bolt_fatigue_factor"), []field{spm, running},
		c.in(units.In, "stroke_length", "pump_stroke", "net_stroke", "counterweight_move", "counterweight_target"),
		c.in(units.Lbf, "peak_load", "min_load", "fluid_load", "counterbalance_optimum_effect", "counterbalance_estimated_effect"),
		c.in(units.InLbf, "peak_torque", "peak_torque_up", "peak_torque_down", "peak_torque_balanced", "peak_torque_estimated",
			"counterbalance_optimum", "counterbalance_change", "counterbalance_shortfall", "counterbalance_estimated"),
		c.in(units.Pct, "gearbox_load", "structure_load", "counterbalance_error", "fillage", "motor_fit",
			"peak_load_vs_design", "min_load_vs_design", "peak_torque_vs_design", "counterbalance_vs_design"),
		c.in(units.PSI, "intake_pressure", "air_pressure_target"), c.in(units.BPD, "production"), c.in(units.HP, "polished_rod_power"),
	)
	if w.Design != nil {
		for i := range w.Design.Rods {
			fields = append(fields, c.in(units.Pct, fmt.Sprintf("rod%d_load", i+1))...)
		}
	}
	return recordLayout{record.Stroke, "Stroke/", fields}
}

func (c catalog) cut(h config.HotTap) recordLayout {
	return recordLayout{record.Cut, "Cut/", slices.Concat(
		plain(typeString, "id", "verdict", "doubt"), plain(typeBoolean, "cone_slipped"), []field{duration, running},
		c.in(units.FtLbf, "peak_torque", "mean_torque", "limit"), c.in(units.PSI, "peak_pressure"), c.in(units.RPM, "mean_speed"), c.parts(h),
	)}
}

func (c catalog) parts(h config.HotTap) (all []field) {
	model, err := hottap.NewModel(h.Design)
	if err != nil {
		return nil // the monitor refuses such a site
	}
	for _, p := range model.WeakestByPart() {
		all = append(all, c.in(units.Pct, p.Part+"_load")...)
	}
	return all
}

func (c catalog) action(more []field) recordLayout {
	return recordLayout{record.Action, "Action/", slices.Concat(plain(typeString, "id", "action", "by", "item"), []field{running}, more)}
}

func (c catalog) tongAction() []field {
	return slices.Concat(plain(typeString, "choice", "previous", "connection", "origin"),
		c.in(units.FtLbf, "low", "target", "high", "zero", "previous_zero"))
}

func alarmFields(unit string) []field {
	return slices.Concat(plain(typeString, "state", "priority", "message", "action"), plain(typeBoolean, "active"),
		[]field{{"value", typeDouble, unit}, {"limit", typeDouble, unit}})
}
