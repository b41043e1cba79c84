// Package wits sends peak torques to a drilling recorder as WITS level 0.
//
// A recorder stamps what it gets with the time of arrival, and acknowledges
// nothing. So this destination follows no cursor: a peak goes out once, when
// it is known, to the recorders that are there, or else it is a gap.
package wits

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/engine/units"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// Sender is the destination. Live and Result share one goroutine, and never block.
type Sender struct {
	cfg      Settings
	log      *zap.Logger
	tracker  *output.Tracker
	tripping bool
	unsent   atomic.Int64

	mu    sync.Mutex
	links []*link
}

// Open returns a sender that has no recorder until Run.
func (w Settings) Open(env output.Env) (output.Sender, error) {
	log := env.Log.Named("wits")
	tracker := output.NewTracker(log)
	tracker.Outage = "no recorder is reached; peaks are not kept for it"
	return &Sender{cfg: w, log: log, tracker: tracker, tripping: w.Tripping}, nil
}

// Run keeps the way to the recorders open until ctx ends.
func (s *Sender) Run(ctx context.Context) {
	defer s.tracker.Down(nil)
	var backoff output.Backoff
	for ctx.Err() == nil {
		began := time.Now()
		if err := s.open(ctx); err != nil && ctx.Err() == nil {
			s.tracker.Down(err)
		}
		if time.Since(began) > patience {
			backoff.Reset()
		}
		output.Sleep(ctx, backoff.Next())
	}
}

// Status returns the sender's health. LiveDropped counts the good peaks that no recorder was there for.
func (s *Sender) Status() output.Status {
	status := s.tracker.Status()
	status.LiveDropped = s.unsent.Load()
	return status
}

// Takes implements output.Sender.
func (s *Sender) Takes() output.Takes { return output.Takes{Live: s.Live, Result: s.Result} }

// Live follows the tripping switch. A gap leaves it as it was.
func (s *Sender) Live(r *record.Record) {
	if trip := s.cfg.TripSwitch; trip != nil && r.Kind == record.Device && r.Name == trip.Device {
		if f, ok := r.Field(trip.Channel); ok {
			s.tripping = f.Number != 0
		}
	}
}

// Result sends the peak of a make-up or breakout that has just ended.
func (s *Sender) Result(r *record.Record) {
	if r.Kind != s.cfg.Joint.Kind || len(s.cfg.Tongs) > 0 && !slices.Contains(s.cfg.Tongs, r.Name) {
		return
	}
	codes := s.cfg.Codes
	if s.tripping {
		codes = s.cfg.TripCodes
	}
	value, sure := s.cfg.Joint.peakOf(r, s.cfg.Units)
	if !sure {
		s.tracker.Warn("a doubtful peak was not sent", errors.New("see the record of tong "+r.Name))
		if value = s.cfg.NoValue; value == "" {
			return
		}
	}
	if !s.offer(packet{frame(s.cfg.Joint.codeOf(r, codes) + value), time.Now(), sure}) && sure {
		s.unsent.Add(1)
	}
}

// offer reports whether any recorder took the packet.
func (s *Sender) offer(p packet) (taken bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, l := range s.links {
		select {
		case l.waiting <- p:
			taken = true
		default: // it has stalled, and will be cut off
		}
	}
	return taken
}

// packet is one WITS data set on its way out.
type packet struct {
	text string
	made time.Time
	peak bool // not a heartbeat or a null
}

func frame(line string) string { return "&&\r\n" + line + "\r\n!!\r\n" }

func (j Joint) codeOf(r *record.Record, codes Codes) string {
	if j.Breakout.Of(r) {
		return codes.Breakout
	}
	return codes.Makeup
}

// peakOf writes a record's peak in kft-lbf or kN·m, if it is beyond doubt.
func (j Joint) peakOf(r *record.Record, system units.System) (value string, sure bool) {
	peak := j.Peak.Of(r, system)
	if j.Doubt.Of(r) != "" || math.IsNaN(peak) {
		return "", false
	}
	if system == units.Oilfield {
		peak /= 1000
	}
	return strconv.FormatFloat(peak, 'f', 3, 64), true
}
