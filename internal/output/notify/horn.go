package notify

import (
	"context"
	"sync"
	"sync/atomic"

	"go.uber.org/zap"

	"rigfloor/alarms"
	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// Horns is the buses' acquisition.Driver. It outlasts both buses and horns,
// which a reload may replace apart. The zero value is ready.
type Horns struct{ byName sync.Map }

func (hs *Horns) find(name string) *Horn {
	found, _ := hs.byName.Load(name)
	h, _ := found.(*Horn)
	return h
}

// Wanted reports whether a horn should be on.
func (hs *Horns) Wanted(name string) bool {
	h := hs.find(name)
	return h != nil && h.on.Load()
}

// Written takes the outcome of a write to a horn's coil.
func (hs *Horns) Written(name string, err error) {
	switch h := hs.find(name); {
	case h == nil:
	case err != nil:
		h.Down(err)
	default:
		h.Up("bus " + h.cfg.Bus)
	}
}

// Horn follows the present state of the alarms, on the core's goroutine.
type Horn struct {
	*output.Tracker
	cfg    config.Horn
	all    *Horns
	causes map[alarmKey]bool
	on     atomic.Bool
}

// New returns a horn, which takes effect while it runs.
func (hs *Horns) New(cfg config.Horn, log *zap.Logger) *Horn {
	return &Horn{Tracker: output.NewTracker(log), cfg: cfg, all: hs, causes: map[alarmKey]bool{}}
}

// Run offers the horn to its bus until ctx ends.
func (h *Horn) Run(ctx context.Context) {
	h.all.byName.Store(h.cfg.Name, h)
	<-ctx.Done()
	h.all.byName.CompareAndDelete(h.cfg.Name, h)
}

// Live ignores live values.
func (*Horn) Live(*record.Record) {}

// Alarm takes an alarm's present state.
func (h *Horn) Alarm(r *record.Record) {
	e := eventOf(r)
	sounds := e.State == alarms.Unacknowledged || h.cfg.WhileActive && e.State == alarms.Acknowledged
	if !sounds || !h.cfg.Filter.Matches(e.Name, e.Priority) {
		h.ForgetAlarm(e.Name, e.Alarm)
		return
	}
	h.causes[alarmKey{e.Name, e.Alarm}] = true
	h.on.Store(true)
}

// ForgetAlarm takes an alarm off the horn.
func (h *Horn) ForgetAlarm(name, alarm string) {
	delete(h.causes, alarmKey{name, alarm})
	h.on.Store(len(h.causes) > 0)
}
