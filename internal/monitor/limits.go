package monitor

import (
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// Limit is an alarm that a site would have.
type Limit struct {
	Name, Alarm string
	Priority    alarms.Priority
	Value       *float64 // in Unit; nil for a plain condition
	Unit        units.Unit
	Origin      string
}

// Limits lists a site's alarms, as the daemon would define them.
func Limits(site *config.Site, assets []Asset) ([]Limit, error) {
	b := board.New(board.Discard{})
	if err := New(b, func(*record.Record) {}).Apply(time.Time{}, site, assets); err != nil {
		return nil, err
	}
	var limits []Limit
	for _, s := range b.Specs() {
		l := Limit{Name: s.Name, Alarm: s.Alarm, Priority: s.Priority, Unit: s.Unit, Origin: s.Origin}
		if s.Limit != nil {
			l.Value = new(s.Unit.FromBase(*s.Limit))
		}
		limits = append(limits, l)
	}
	return limits, nil
}
