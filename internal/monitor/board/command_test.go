package board

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
)

var over = Key{"tong", "over"}

// box is a board with one raised alarm, two clocks, and a disk.
type box struct {
	Discard
	t      *testing.T
	board  *Board
	spec   Spec
	point  *Point
	now    time.Time
	uptime time.Duration
	disk   []byte
	events []Alarm
}

func newBox(t *testing.T) *box {
	b := &box{t: t, now: time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)}
	b.spec = Spec{
		Alarm: over.Alarm, Priority: alarms.High, Limit: new(10.0), Definition: alarms.Definition{Latch: true},
		Message: phrase.Say("value", "{value} past {limit}"),
	}
	b.restart(0)
	b.point.Observe(b.now, 11)
	return b
}

func (b *box) Load(Key) (s Saved, ok bool) {
	ok = json.Unmarshal(b.disk, &s) == nil
	return s, ok
}

func (b *box) Save(_ Key, s Saved) { b.disk, _ = json.Marshal(s) }

func (b *box) Transition(r *record.Record, s Saved) {
	b.events = append(b.events, AlarmOf(r))
	b.Save(over, s)
}

func (b *box) restart(clockMoves time.Duration) {
	b.now, b.uptime, b.board = b.now.Add(clockMoves), 0, New(b)
	b.board.Tick(b.now, 0)
	b.define()
}

func (b *box) define() {
	b.board.Define(b.now, over.Name, nil, func(p *Panel) { b.point = p.Add(b.spec) })
}

func (b *box) wait(d time.Duration) {
	for range d / time.Second {
		b.now, b.uptime = b.now.Add(time.Second), b.uptime+time.Second
		b.board.Tick(b.now, b.uptime)
	}
}

func (b *box) do(v Verb, duration string) error {
	_, _, err := b.board.Do(b.now, Command{Key: over, Verb: v, By: "driller", Reason: "why", Duration: duration})
	return err
}

func (b *box) state() Alarm { return AlarmOf(b.board.Present()[0]) }

func TestShelvingEndsOnTime(t *testing.T) {
	const year = 365 * 24 * time.Hour
	// Each happens 30 minutes into 2 hours.
	for name, c := range map[string]struct {
		trouble func(*box)
		left    time.Duration
	}{
		"nothing":             {func(*box) {}, 90 * time.Minute},
		"a step forward":      {func(b *box) { b.now = b.now.Add(year) }, 90 * time.Minute},
		"a step back":         {func(b *box) { b.now = b.now.Add(-year) }, 90 * time.Minute},
		"off for an hour":     {func(b *box) { b.restart(time.Hour) }, 30 * time.Minute},
		"off past the end":    {func(b *box) { b.restart(year) }, time.Second},
		"a start in 1976":     {func(b *box) { b.restart(-50 * year) }, 90 * time.Minute},
		"a step, and a start": {func(b *box) { b.now = b.now.Add(year); b.wait(time.Minute); b.restart(0) }, 89 * time.Minute},
		"off for an hour, and the clock is set late": {func(b *box) {
			b.restart(-50 * year)
			b.wait(time.Minute)
			b.now = b.now.Add(50*year + time.Hour)
		}, 29 * time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBox(t)
			if err := b.do(Shelve, "2 hours"); err != nil {
				t.Fatal(err)
			}
			b.wait(30 * time.Minute)
			c.trouble(b)
			b.wait(c.left - time.Second)
			if s := b.state(); s.State != "shelved" || s.By != "driller" || s.Reason != "why" || s.ShelvedUntil.Sub(b.now) > time.Second {
				t.Errorf("a second before the end, at %v: %+v", b.now, s)
			}
			b.wait(time.Second)
			if e := b.events[len(b.events)-1]; len(b.events) != 3 || e.Event != "shelving_expired" || e.State != "unacknowledged" || e.By != "" {
				t.Errorf("events %+v", b.events)
			}
		})
	}
}

func TestActionsAreJournalledOnceWithTheirSigner(t *testing.T) {
	b := newBox(t)
	b.point.Observe(b.now, 0)
	for _, v := range []Verb{Ack, Ack, Shelve, Unshelve, Unshelve, OutOfService, OutOfService, InService} {
		if err := b.do(v, "1h"); err != nil {
			t.Fatal(err)
		}
		b.restart(time.Second)
	}
	b.point.Observe(b.now, 12)
	var got []string
	for _, e := range b.events {
		got = append(got, e.Event+":"+e.State+":"+e.By)
	}
	const want = "raised:unacknowledged: acknowledged:normal:driller shelved:shelved:driller unshelved:normal:driller " +
		"out_of_service:out_of_service:driller in_service:normal:driller raised:unacknowledged:"
	if strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func TestARefusedCommandChangesNothing(t *testing.T) {
	b := newBox(t)
	type command struct {
		key                  Key
		verb                 Verb
		by, reason, duration string
	}
	for want, commands := range map[error][]command{
		ErrNoAlarm: {{Key{"tong", "x"}, Ack, "a", "", ""}, {Key{"x", "over"}, Ack, "a", "", ""}},
		ErrBadCommand: {
			{over, "clear", "a", "", ""}, {over, Ack, " ", "", ""}, {over, Ack, "a\nb", "", ""}, {over, Ack, "a", strings.Repeat("x", 501), ""},
			{over, OutOfService, "a", " ", ""}, {over, Shelve, "a", "", "1h"}, {over, Shelve, "a", "r", ""}, {over, Shelve, "a", "r", "2"},
			{over, Shelve, "a", "r", "0s"}, {over, Shelve, "a", "r", "-1h"}, {over, Shelve, "a", "r", "12h1s"}, {over, Shelve, "a", "r", "1e99 h"},
		},
	} {
		for _, c := range commands {
			if _, changed, err := b.board.Do(b.now, Command{Key: c.key, Verb: c.verb, By: c.by, Reason: c.reason, Duration: c.duration}); changed || !errors.Is(err, want) || len(b.events) != 1 {
				t.Errorf("%+v: changed %v, %v", c, changed, err)
			}
		}
	}
	if err := errors.Join(b.do(OutOfService, ""), b.do(Shelve, "1h")); !errors.Is(err, ErrWrongState) || b.state().State != "out_of_service" {
		t.Errorf("shelving while out of service: %v", err)
	}
}
