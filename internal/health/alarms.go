package health

import (
	"math"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/store"
)

// lostAfter lets a broker restart or a failover pass without an alarm.
const lostAfter = 10 * time.Second

// Specs declares the daemon's own alarms.
var Specs board.Specs

func declare(s board.Spec) board.Spec {
	s.Origin = "the daemon's own health"
	return Specs.Declare(s)
}

var (
	steady = alarms.Definition{Off: alarms.Delay{Time: 5 * time.Second}}

	lost = declare(board.Spec{
		Alarm: "{destination}_lost", Title: "not reached", When: "Nothing reaches a destination, a receiver of notifications or a horn. WITS and horns keep nothing, and their action says so.",
		Priority: alarms.Medium, Definition: alarms.Definition{On: alarms.Delay{Time: lostAfter}, Off: alarms.Delay{Time: 2 * time.Second}},
		Message: phrase.Say("lost", "Nothing is reaching {destination}."), Action: output.RecordsKept,
	})
	storeFull = declare(board.Spec{
		Alarm: "store_full", Title: "Store full", When: "Undelivered records are being dropped at the store's cap.", Priority: alarms.Medium, Definition: steady,
		Message: phrase.Say("store_full", "The store is full, and is dropping the oldest undelivered samples."),
		Action:  phrase.Say("store_full_action", "Restore the destination that is behind, or raise store.max_size."),
	})
	storeFailing = declare(board.Spec{
		Alarm: "store_failing", Title: "Store cannot write", When: "The disk is full, failing or hung, or the data folder cannot be made again.", Priority: alarms.High, Definition: steady,
		Message: phrase.Say("store_failing", "The store cannot write: {problem}. Records wait in memory."),
		Action:  phrase.Say("store_failing_action", "Free space on the data disk, or replace it. Do not restart rigfloor first."),
	})
	storeDamaged = declare(board.Spec{
		Alarm: "store_damaged", Title: "Store damaged", When: "A file in the data folder was damaged, or the store was removed while in use. Moving away the file that it names, or a restart, clears the alarm.", Priority: alarms.Medium,
		Message: phrase.Say("store_damaged", "The store was damaged. What could be read was kept, and the file was set aside as {file}."),
		Action:  phrase.Say("store_damaged_action", "Check the disk, then move that file away."),
	})
	badClock = declare(board.Spec{
		Alarm: "clock", Title: "Clock fault", When: "The clock has stepped by more than 1 s in the last 10 minutes, or reads before 2026.", Priority: alarms.Low,
		Message: phrase.Say("clock", "{problem}"),
		Action:  phrase.Say("clock_action", "Check the box's time source. Stamps from before the correction are off; verdicts and speeds are not."),
	})
	configRefused = declare(board.Spec{
		Alarm: "config_refused", Title: "Site file refused", When: "A reload was refused.", Priority: alarms.Low,
		Message: phrase.Say("config_refused", "The changed site file was refused, and the old one runs on: {problem}"),
		Action:  phrase.Say("config_refused_action", "Correct the site file with rigfloor check, and reload. As it is, the daemon would not start again."),
	})
)

// Alarms are the daemon's own alarms. The board's goroutine owns them.
type Alarms struct {
	clock      clock
	clockFault phrase.Text
	refusal    string
	last       Snapshot

	badClock, full, failing, damaged, refused *board.Point
	lost                                      map[string]*board.Point // by destination
}

// Define puts the alarms on the board, for these destinations.
func (a *Alarms) Define(p *board.Panel, destinations []output.Spec) {
	add := func(s board.Spec, problem func() phrase.Text) *board.Point {
		return p.Add(s.Worded(func(o board.Occurrence) phrase.Text { return o.With("problem", problem()) }))
	}
	a.badClock = add(badClock, func() phrase.Text { return a.clockFault })
	a.full = p.Add(storeFull)
	a.failing = add(storeFailing, func() phrase.Text { return phrase.Of(a.last.Store.WriteError) })
	a.damaged = p.Add(storeDamaged.Worded(func(board.Occurrence) phrase.Text { return whatDamage(a.last.Store) }))
	a.refused = add(configRefused, func() phrase.Text { return phrase.Raw(a.refusal) })
	a.lost = map[string]*board.Point{}
	for _, d := range destinations {
		s := lost.Worded(func(board.Occurrence) phrase.Text { return a.whyLost(d.Name) })
		s.Alarm, s.Action = strings.Replace(s.Alarm, "{destination}", d.Name, 1), d.WhenLost
		a.lost[d.Name] = p.Add(s)
	}
}

func whatDamage(st store.Stats) phrase.Text {
	text := storeDamaged.Message
	switch st.Damage {
	case store.BrokerDamaged:
		return phrase.Say("broker_damaged", "The embedded MQTT broker's files were damaged, but not the store. Check that its subscribers still get records. What was spoiled is in {file}.").
			With("file", phrase.Raw(st.Salvaged))
	case store.FileDamaged:
	case store.Removed:
		text = phrase.Say("store_removed", "The store was deleted, moved or replaced while in use. It is made again with all that can still be read; see {file}.")
	case store.StateLost:
		text = phrase.Say("store_state_lost", "The store was damaged, and saved settings may be lost. Before the next joint, check each tong's zero and connection. Check shelved alarms and upkeep too. The file was set aside as {file}.")
	}
	if text = text.With("file", phrase.Raw(st.Salvaged)); st.BrokerAside == "" {
		return text
	}
	return phrase.Say("broker_damaged_too", "{store} The embedded MQTT broker's files were damaged too; see {file}.").
		With("store", text).With("file", phrase.Raw(st.BrokerAside))
}

func (a *Alarms) whyLost(name string) phrase.Text {
	for _, d := range a.last.Destinations {
		if d.Name == name && d.Err() != "" {
			return phrase.Say("lost_because", "Nothing is reaching {destination}: {problem}.", name).With("problem", d.Cause)
		}
	}
	return lost.Message.With("destination", phrase.Raw(name))
}

// Observe judges a snapshot. Call it about once a second.
func (a *Alarms) Observe(s Snapshot) {
	newDamage := s.Store.Damages > a.last.Store.Damages && s.Store.Salvaged != ""
	movedAway := s.Store.Salvaged != a.last.Store.Salvaged || s.Store.BrokerAside != a.last.Store.BrokerAside
	a.last = s
	var stepped bool
	if a.clockFault, stepped = a.clock.look(s.Time, s.Uptime); stepped {
		a.badClock.Raise(s.Time, math.NaN())
	}
	a.badClock.Set(s.Time, !a.clockFault.IsZero())
	a.failing.Set(s.Time, s.Store.WriteError != nil)
	a.full.Suppress(s.Time, a.failing.Abnormal())
	a.full.Set(s.Time, s.Store.Full)
	if newDamage {
		a.damaged.Raise(s.Time, math.NaN()) // even if the last is still standing
	}
	if a.damaged.Set(s.Time, s.Store.Salvaged != ""); movedAway {
		a.damaged.Reword() // to name what is left
	}
	for _, d := range s.Destinations {
		// One that has neither worked nor failed yet says nothing either way.
		if point := a.lost[d.Name]; d.Connected || d.Err() != "" || d.Backlog > 0 {
			point.Set(s.Time, !d.Connected)
		} else {
			point.Gap()
		}
	}
}

// Loaded takes the outcome of loading the site file.
func (a *Alarms) Loaded(now time.Time, problem string) {
	if problem == "" {
		a.refused.Set(now, false)
		return
	}
	a.refusal = problem
	a.refused.Raise(now, math.NaN())
}

const (
	// maxStep is more than NTP ever slews between two looks.
	maxStep = time.Second
	// stepShown is how long a step keeps its alarm active.
	stepShown = 10 * time.Minute
)

// earliest is a date before this program existed.
var earliest = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// clock holds the wall clock against the monotonic one.
type clock struct {
	wall      time.Time
	uptime    time.Duration
	step      time.Duration // the last one
	stepUntil time.Duration // as uptime
}

// look returns what is wrong with the clock, if anything, and whether it has just stepped.
func (c *clock) look(wall time.Time, uptime time.Duration) (fault phrase.Text, stepped bool) {
	wall = wall.Round(0) // without its monotonic reading
	if step := wall.Sub(c.wall) - (uptime - c.uptime); !c.wall.IsZero() && step.Abs() > maxStep {
		c.step, c.stepUntil, stepped = step, uptime+stepShown, true
	}
	c.wall, c.uptime = wall, uptime
	switch {
	case wall.Before(earliest):
		return phrase.Say("clock_wrong", "The clock reads {date}, which cannot be right. Records carry that time.", wall.UTC().Format(time.DateOnly)), stepped
	case uptime < c.stepUntil && c.step < 0:
		return phrase.Say("clock_back", "The clock stepped back by {step}.", (-c.step).Round(100*time.Millisecond).String()), stepped
	case uptime < c.stepUntil:
		return phrase.Say("clock_forward", "The clock stepped forward by {step}.", c.step.Round(100*time.Millisecond).String()), stepped
	}
	return phrase.Text{}, false
}
