package monitor

import (
	"fmt"
	"time"

	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// Action declares the record of what a person did. An asset with actions of its own widens it with Allowing.
var Action = &record.Layout{Kind: record.Action, Title: "Action", Meaning: "Something that a person did to an asset."}

// The fields that the actions of every asset have.
var (
	ActionName  = record.Always(Action.Text("action", "What was done.", "service_done"))
	ActionBy    = record.Always(Action.Text("by", "Who did it."))
	actionItem  = Action.Text("item", "The service that was done.")
	actionHours = Action.Number("running_h", "h", "Running hours at that service.")
)

// Action starts the record of something that a person did to the asset.
func (b *Base) Action(now time.Time, what, by string) record.Draft {
	r := b.Draft(Action, now)
	b.monitor.stamps.Stamp(r.Record)
	ActionName.Add(r, what)
	ActionBy.Add(r, by)
	return r
}

// Upkeep lists the assets that have services.
func (m *Monitor) Upkeep(now time.Time) []upkeep.Status {
	all := []upkeep.Status{}
	for _, w := range m.watches {
		if c := w.base.Upkeep; c != nil {
			all = append(all, upkeep.Status{Name: w.Name, Running: c.Book.Running.Hours(), Strokes: c.Book.Strokes, Services: c.Book.Notices(c.Plan, now)})
		}
	}
	return all
}

// MarkDone records a service, and journals who said so.
func (m *Monitor) MarkDone(now time.Time, name, item, by string) error {
	for _, w := range m.watches {
		c := w.base.Upkeep
		if c == nil || w.Name != name {
			continue
		}
		if err := c.Book.MarkDone(c.Plan, item, by, now); err != nil {
			return err
		}
		r := w.base.Action(now, "service_done", by)
		actionItem.Add(r, item)
		actionHours.Add(r, c.Book.Running.Hours())
		c.Save(r.Record)
		c.Judge(now)
		return nil
	}
	return fmt.Errorf("%w with services: %q", ErrNoAsset, name)
}
