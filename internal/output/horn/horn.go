// Package horn switches horns and stack lights by the present state of the alarms.
package horn

import (
	"context"
	"crypto/tls"
	"fmt"
	"sync/atomic"

	"go.uber.org/zap"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// Spec implements output.Destination.
func (s Settings) Spec() output.Spec {
	return output.Spec{
		Name: s.Name, To: fmt.Sprintf("coil %d of slave %d on bus %s", s.Coil.Address, s.Coil.Slave, s.Bus), Carries: "on or off, by the alarms", Alerts: true,
		WhenLost: phrase.Say("horn_lost_action", "Check the relay, its power and its cable. Until it is back it cannot be switched on or off, so watch the alarms by other means."),
	}
}

// Compared leaves out the coil, which is the bus's concern.
func (s Settings) Compared() (output.Destination, *tls.Config) {
	s.Coil = acquisition.Output{}
	return s, nil
}

// Open implements output.Destination.
func (s Settings) Open(env output.Env) (output.Sender, error) {
	log := env.Log.Named("horn").With(zap.String("horn", s.Name))
	tracker := output.NewTracker(log)
	tracker.Outage = "cannot switch the relay; it stays as it was"
	return &horn{Tracker: tracker, cfg: s, coils: env.Coils, causes: map[board.Key]bool{}}, nil
}

type horn struct {
	*output.Tracker
	cfg    Settings
	coils  *output.Coils
	causes map[board.Key]bool
	on     atomic.Bool
}

func (h *horn) Takes() output.Takes { return output.Takes{Alarms: h} }

func (h *horn) Run(ctx context.Context) {
	detach := h.coils.Attach(h.cfg.Name, h)
	<-ctx.Done()
	detach()
}

func (h *horn) Wanted() bool { return h.on.Load() }

func (h *horn) Written(err error) {
	if err != nil {
		h.Down(phrase.Say("relay_failed", "{detail}", err.Error()))
	} else {
		h.Up("bus " + h.cfg.Bus)
	}
}

func (h *horn) Alarm(r *record.Record) {
	e := output.EventOf(r)
	sounds := e.State == alarms.Unacknowledged || h.cfg.WhileActive && e.State == alarms.Acknowledged
	if !sounds || !h.cfg.Filter.Matches(e.Name, e.Priority) {
		h.ForgetAlarm(board.Key{Name: e.Name, Alarm: e.Alarm})
		return
	}
	h.causes[board.Key{Name: e.Name, Alarm: e.Alarm}] = true
	h.on.Store(true)
}

func (h *horn) ForgetAlarm(k board.Key) {
	delete(h.causes, k)
	h.on.Store(len(h.causes) > 0)
}
