package health

import (
	"fmt"
	"math"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
)

// lostAfter lets a broker restart or a failover pass without an alarm.
const lostAfter = 10 * time.Second

// Alarms are the daemon's own alarms. The board's goroutine owns them.
type Alarms struct {
	clock      clock
	clockFault string
	refusal    string
	last       Snapshot

	badClock, full, failing, damaged, refused *board.Point
	lost                                      map[string]*board.Point // by destination
}

// Watched is a destination that has a _lost alarm.
type Watched struct {
	Name   string
	Action string // what to do when it is lost
}

// Define puts the alarms on the board, for these destinations.
func (a *Alarms) Define(p *board.Panel, destinations []Watched) {
	add := func(name string, priority alarms.Priority, d alarms.Definition, message func() string, action string) *board.Point {
		return p.Add(name, board.Spec{
			Priority: priority, Definition: d, Origin: "the daemon's own health",
			Message: func(_, _ string) string { return message() }, Action: action,
		})
	}
	var atOnce alarms.Definition
	steady := alarms.Definition{Off: alarms.Delay{Time: 5 * time.Second}}
	a.badClock = add("clock", alarms.Low, atOnce, func() string { return a.clockFault },
		"Check the box's time source. Stamps from before the correction are off; verdicts and speeds are not.")
	a.full = add("store_full", alarms.Medium, steady, func() string {
		return "The store is full, and is dropping the oldest undelivered samples."
	}, "Restore the destination that is behind, or raise store.max_size.")
	a.failing = add("store_failing", alarms.High, steady, func() string {
		return fmt.Sprintf("The store cannot write: %v. Records wait in memory.", a.last.Store.WriteError)
	}, "Free space on the data disk, or replace it. Do not restart rigfloor first.")
	a.damaged = add("store_damaged", alarms.Medium, atOnce, func() string {
		return fmt.Sprintf("The store was damaged. What could be read was kept, and the file was set aside as %s.", a.last.Store.Salvaged)
	}, "Check the disk, then move that file away.")
	a.refused = add("config_refused", alarms.Low, atOnce, func() string { return a.refusal },
		"Correct the site file with rigfloor check, and reload. As it is, the daemon would not start again.")
	a.lost = map[string]*board.Point{}
	for _, d := range destinations {
		a.lost[d.Name] = add(d.Name+"_lost", alarms.Medium,
			alarms.Definition{On: alarms.Delay{Time: lostAfter}, Off: alarms.Delay{Time: 2 * time.Second}},
			func() string { return a.describeLoss(d.Name) }, d.Action)
	}
}

func (a *Alarms) describeLoss(name string) string {
	for _, d := range a.last.Destinations {
		if d.Name == name && d.Err != "" {
			return fmt.Sprintf("Nothing is reaching %s: %s.", name, d.Err)
		}
	}
	return fmt.Sprintf("Nothing is reaching %s.", name)
}

// Observe judges a snapshot. Call it about once a second.
func (a *Alarms) Observe(s Snapshot) {
	a.last = s
	var stepped bool
	if a.clockFault, stepped = a.clock.look(s.Time, s.Uptime); stepped {
		a.badClock.Raise(s.Time, math.NaN())
	}
	a.badClock.Set(s.Time, a.clockFault != "")
	a.failing.Set(s.Time, s.Store.WriteError != nil)
	a.full.Suppress(s.Time, a.failing.Abnormal())
	a.full.Set(s.Time, s.Store.Full)
	a.damaged.Set(s.Time, s.Store.Salvaged != "")
	for _, d := range s.Destinations {
		// One that has neither worked nor failed yet says nothing either way.
		if lost := a.lost[d.Name]; d.Connected || d.Err != "" || d.Backlog > 0 {
			lost.Set(s.Time, !d.Connected)
		} else {
			lost.Gap()
		}
	}
}

// Loaded takes the outcome of loading the site file.
func (a *Alarms) Loaded(now time.Time, problem string) {
	if problem == "" {
		a.refused.Set(now, false)
		return
	}
	a.refusal = "The changed site file was refused, and the old one runs on: " + problem
	a.refused.Raise(now, math.NaN())
}
