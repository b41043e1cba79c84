package monitor

import (
	"errors"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

// Action declares the record of what a person did. An asset with actions of its own widens it with Allowing.
var Action = &record.Layout{Kind: record.Action, Title: "Action", Meaning: "Something that a person did to an asset."}

// The fields that the actions of every asset have.
var (
	ActionName  = record.Always(Action.Text("action", "What was done.", "service_done", "service_undone"))
	ActionBy    = record.Always(Action.Text("by", "Who did it."))
	actionItem  = Action.Text("item", "The service that was marked as done, or whose mark was undone.")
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
			c.Follow(now)
			all = append(all, c.Book.Status(w.Name, c.Plan))
		}
	}
	return all
}

// MarkDone records a service, and journals who said so.
func (m *Monitor) MarkDone(now time.Time, name, item, by string) error {
	b, err := m.serviced(now, name)
	if err != nil {
		return err
	}
	changed, err := b.Upkeep.Book.MarkDone(b.Upkeep.Plan, item, by)
	if changed {
		b.journalService(now, "service_done", item, by)
	}
	return err
}

// UndoDone takes back a service's last mark, and journals who did.
func (m *Monitor) UndoDone(now time.Time, name, item, by string) error {
	b, err := m.serviced(now, name)
	if err != nil {
		return err
	}
	switch err = b.Upkeep.Book.Undo(b.Upkeep.Plan, item); {
	case err == nil:
		b.journalService(now, "service_undone", item, by)
	case errors.Is(err, upkeep.ErrNothingToUndo):
		return phrase.Of(err).Under(ErrNotNow)
	}
	return err
}

// serviced finds an asset that has services, and brings its book up to now.
func (m *Monitor) serviced(now time.Time, name string) (*Base, error) {
	for _, w := range m.watches {
		if w.base.Upkeep != nil && w.Name == name {
			w.base.Upkeep.Follow(now)
			return w.base, nil
		}
	}
	return nil, phrase.Say("no_serviced_asset", "no such asset with services: {name}", language.Quote(name)).Marked(ErrNoAsset)
}

func (b *Base) journalService(now time.Time, what, item, by string) {
	r := b.Action(now, what, by)
	actionItem.Add(r, item)
	actionHours.Add(r, b.Upkeep.Book.Running.Hours())
	b.Upkeep.Save(r.Record)
	b.Upkeep.Judge(now)
}
