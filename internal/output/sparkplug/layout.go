package sparkplug

import (
	"cmp"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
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

// LayoutOf returns the layout of a site, from the fields that its assets declare.
func LayoutOf(site *config.Site, assets []monitor.Asset) Layout {
	var l Layout
	periods := map[string]time.Duration{}
	add := func(name, source string, live []field, records []recordLayout) {
		l.devices = append(l.devices, deviceLayout{name, source, max(lostPolls*periods[source], lostAfter), live, records})
	}
	for _, d := range site.Devices {
		periods[d.Name] = d.Period
		var live []field
		for _, c := range d.Channels {
			u := site.Units.Output(c.Unit)
			live = append(live, field{c.Name + u.Suffix(), typeDouble, u.String()})
		}
		add(d.Name, d.Name, live, nil)
	}
	for _, a := range assets {
		var records []recordLayout
		for _, r := range a.Kind.Records {
			if r.Kind != record.Card { // it is all curve, and no curve is sent
				fields := append([]field{{key: "id", dataType: typeString}}, fieldsOf(site.Units, r.For(a.Parts)...)...)
				records = append(records, recordLayout{r.Kind, r.Title + "/", fields})
			}
		}
		add(a.Name, a.Device, fieldsOf(site.Units, a.Kind.Live.For(a.Parts)...), records)
	}
	return l
}

func fieldsOf(system units.System, declared ...*record.Spec) (all []field) {
	for _, s := range declared {
		all = append(all, field{s.Key(system), typeOf(s.Type), cmp.Or(s.Label, system.Unit(s.Unit).String())})
	}
	return all
}

func alarmFields(unit string) []field {
	all := fieldsOf(units.Oilfield, board.StateField.Spec, board.PriorityField.Spec, board.MessageField.Spec, board.ActionField.Spec, board.ActiveField.Spec)
	return append(all, field{board.ValueField.Name, typeDouble, unit}, field{board.LimitField.Name, typeDouble, unit})
}
