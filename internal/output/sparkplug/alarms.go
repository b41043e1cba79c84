package sparkplug

import (
	"slices"
	"strings"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// alarm takes an alarm's present state.
func (m *model) alarm(r *record.Record) {
	key := board.Key{Name: r.Name, Alarm: r.Alarm}
	unit := board.UnitField.Of(r)
	if folders := m.alarms[key]; folders == nil || !folders[0].isIn(unit) {
		m.forgetAlarm(key) // only a birth can tell a host of a new unit
		m.alarms[key] = m.alarmFolders(key, alarmFields(unit))
	}
	for _, f := range m.alarms[key] {
		m.report(f.device, f.set(r, false), r.ID)
	}
}

// alarmFolders puts an alarm on its device, or else on the node. no_data goes
// on both, since a lost device can say nothing.
func (m *model) alarmFolders(key board.Key, fields []field) (all []*folder) {
	prefix, d := "Alarms/"+key.Alarm+"/", m.byName[key.Name]
	if d == nil || key.Alarm == "no_data" {
		// Hosts refuse the colon of bus:NAME in a tag's name.
		all = append(all, m.addFolder(m.node, strings.ReplaceAll(key.Name, ":", "/")+"/"+prefix, fields))
	}
	if d != nil {
		all = append(all, m.addFolder(d, prefix, fields))
	}
	return all
}

func (m *model) forgetAlarm(key board.Key) {
	for _, f := range m.alarms[key] {
		f.device.folders = slices.DeleteFunc(f.device.folders, func(o *folder) bool { return o == f })
		m.birthsDue = true
	}
	delete(m.alarms, key)
}

// isIn reports whether an alarm's numbers were declared in this unit.
func (f *folder) isIn(unit string) bool {
	return !slices.ContainsFunc(f.metrics, func(x metric) bool { return x.dataType == typeDouble && x.unit != unit })
}

// inUnitOf withholds the numbers of an event from before a change of units,
// which a host would take to be in the unit of the birth.
func inUnitOf(f *folder, event *record.Record) *record.Record {
	unit := board.UnitField.Of(event)
	if f.isIn(unit) {
		return event
	}
	bare := *event
	bare.Fields = slices.DeleteFunc(slices.Clone(event.Fields), func(v record.Field) bool { return v.Type == record.Number })
	return &bare
}
