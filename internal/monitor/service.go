package monitor

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

const (
	upkeepPrefix = "upkeep/"
	// saveEvery bounds the counts that a power cut loses, and spares the flash.
	saveEvery = 10 * time.Second
)

// ErrNoAsset means that the site has no such asset, or none of the right kind.
var ErrNoAsset = errors.New("no such asset")

// Keeper holds small state across restarts. The store is one.
type Keeper interface {
	Get(key string) ([]byte, bool)
	Put(key string, value []byte, with ...*record.Record)
	PutLazy(key string, value []byte)
}

// serviced is an asset that wears, and so embeds a service.
type serviced interface {
	running() bool
	servicing() *service
}

// service counts an asset's work, and raises service_due.
type service struct {
	plan upkeep.Plan
	book upkeep.Book

	key             string
	keeper          Keeper // nil keeps nothing
	due             *board.Point
	dueNow          []upkeep.Notice
	counted, judged time.Time
	dirty           bool
}

func (s *service) servicing() *service { return s }

// open resumes an asset's book, and defines its alarm.
func (s *service) open(now time.Time, name string, keeper Keeper, p *board.Panel) {
	s.key, s.keeper, s.counted = upkeepPrefix+name, keeper, now
	if keeper != nil {
		if data, ok := keeper.Get(s.key); ok && json.Unmarshal(data, &s.book) != nil {
			s.book = upkeep.Book{}
		}
	}
	s.dirty = s.book.Open(now)
	s.due = p.Add("service_due", board.Spec{
		Priority: alarms.Low, Origin: "the service intervals",
		Message: func(_, _ string) string {
			var tasks []string
			for _, n := range s.dueNow {
				tasks = append(tasks, fmt.Sprintf("%s (%s)", n.Task, n.Item))
			}
			return "Service is due: " + strings.Join(tasks, "; ") + "."
		},
		Action: fmt.Sprintf("Do the work, then mark it with: rigfloor upkeep done %s ITEM", name),
	})
}

func (s *service) count(now time.Time, running bool) {
	if running {
		s.book.Running += min(now.Sub(s.counted), time.Minute)
		s.dirty = true
	}
	s.counted = now
	if now.Sub(s.judged) >= saveEvery {
		s.dirty = s.book.Open(now) || s.dirty
		s.save()
		s.judge(now)
	}
}

func (s *service) countStroke() {
	s.book.Strokes++
	s.dirty = true
}

// judge raises the alarm anew for each service that falls due.
func (s *service) judge(now time.Time) {
	before, resumed := len(s.dueNow), s.judged.IsZero()
	s.dueNow = slices.DeleteFunc(s.book.Notices(s.plan, now), func(n upkeep.Notice) bool { return !n.Due })
	s.judged = now
	if len(s.dueNow) > before && !resumed {
		s.due.Raise(now, math.NaN())
	} else if !s.book.FirstSeen.IsZero() {
		s.due.Set(now, len(s.dueNow) > 0)
	}
}

func (s *service) save(with ...*record.Record) {
	data, err := json.Marshal(s.book)
	if err != nil || s.keeper == nil {
		return
	}
	if len(with) > 0 {
		s.keeper.Put(s.key, data, with...)
	} else if s.dirty {
		s.keeper.PutLazy(s.key, data)
	}
	s.dirty = false
}

// Upkeep is an asset's counts and services.
type Upkeep struct {
	Name     string          `json:"name"`
	Running  float64         `json:"running_h"`
	Strokes  int64           `json:"strokes"`
	Services []upkeep.Notice `json:"services"`
}

// Upkeep lists the assets that have services.
func (m *Monitor) Upkeep(now time.Time) []Upkeep {
	all := []Upkeep{}
	for _, w := range m.watches {
		if a, ok := w.watcher.(serviced); ok {
			s := a.servicing()
			all = append(all, Upkeep{w.name, s.book.Running.Hours(), s.book.Strokes, s.book.Notices(s.plan, now)})
		}
	}
	return all
}

// MarkDone records a service, and journals who said so.
func (m *Monitor) MarkDone(now time.Time, name, item, by string) error {
	for _, w := range m.watches {
		a, ok := w.watcher.(serviced)
		if !ok || w.name != name {
			continue
		}
		s := a.servicing()
		if err := s.book.MarkDone(s.plan, item, by, now); err != nil {
			return err
		}
		r := m.action(now, name, "service_done", by)
		r.AddText("item", item)
		r.AddNumber("running_h", s.book.Running.Hours())
		s.save(r)
		s.judge(now)
		return nil
	}
	return fmt.Errorf("%w with services: %q", ErrNoAsset, name)
}

// action starts the record of something that a person did to an asset.
func (m *Monitor) action(now time.Time, name, what, by string) *record.Record {
	r := &record.Record{Kind: record.Action, Name: name, ID: record.NewID(), Time: now}
	m.stamps.Stamp(r)
	r.AddText("action", what)
	r.AddText("by", by)
	return r
}
