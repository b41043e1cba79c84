package monitor

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
)

// A bus's alarm comes before its devices' alarms and goes after them.
const (
	busQuiet = 250 * time.Millisecond
	busOn    = time.Second
	busOff   = 3 * time.Second
	// Silence of the whole line for busDoubt puts it in doubt, for busMaxDoubt at most.
	busDoubt    = 1500 * time.Millisecond
	busMaxDoubt = 30 * time.Second
)

// bus notices that a whole line is dead: its port is gone, or it has several
// slaves and none answers.
type bus struct {
	port       string
	slaves     int
	slowest    time.Duration
	round      time.Duration   // for every device to time out, and the line to settle after each
	silent     map[string]bool // by device
	linkDown   bool
	heard      bool // any reading has come
	lastAnswer time.Time
	retry      time.Duration // the longest that a dead slave goes untried
	back       time.Time     // the first answer after the line was dead
	noData     *board.Point
}

func newBus(now time.Time, b acquisition.Bus, devices []config.Device) *bus {
	w := &bus{port: b.Port, silent: map[string]bool{}, lastAnswer: now}
	slaves := map[int]bool{}
	for _, d := range b.Devices {
		slaves[d.Slave] = true
	}
	w.slaves = len(slaves)
	w.retry = min(max(10*b.Timeout, time.Second), 5*time.Second)
	w.round = 2 * time.Duration(len(b.Devices)) * b.Timeout
	for _, d := range devices {
		w.silent[d.Name] = false
		w.slowest = max(w.slowest, d.Period)
	}
	return w
}

func (b *bus) deviceNames() []string { return slices.Collect(maps.Keys(b.silent)) }

func (b *bus) define(p *board.Panel) {
	b.noData = p.Add(noDataAlarm, board.Spec{
		Priority:   alarms.High,
		Definition: alarms.Definition{On: alarms.Delay{Time: busOn}, Off: alarms.Delay{Time: busOff + b.slowest}},
		Origin:     "the port is lost, or no slave answers",
		Message: func(_, _ string) string {
			if b.linkDown {
				return fmt.Sprintf("The port %s is not open. Nothing on this bus is being watched.", b.port)
			}
			return fmt.Sprintf("No slave answers on %s. Nothing on this bus is being watched.", b.port)
		},
		Action: "Check the adapter or gateway, the bus cable and the sensors' power. Work by the mechanical gauges until data is back.",
	})
}

func (b *bus) read(r acquisition.Reading) {
	answered := slices.ContainsFunc(r.Samples, func(s acquisition.Sample) bool {
		switch s.Quality {
		case acquisition.Timeout, acquisition.BadFrame, acquisition.LinkDown, acquisition.Resyncing:
			return false
		}
		return true
	})
	b.heard, b.silent[r.Device] = true, !answered
	b.linkDown = !answered && len(r.Samples) > 0 && r.Samples[0].Quality == acquisition.LinkDown
	if answered {
		if b.noData.Abnormal() && r.Time.Sub(b.lastAnswer) > busOn && !b.returning(r.Time) {
			b.back = r.Time
		}
		b.lastAnswer = r.Time
	}
}

func (b *bus) tick(now time.Time) {
	if !b.heard {
		return
	}
	allSilent := b.slaves > 1
	for _, silent := range b.silent {
		allSilent = allSilent && silent
	}
	b.noData.Set(now, (b.linkDown || allSilent) && now.Sub(b.lastAnswer) > busQuiet)
}

// explains reports whether the line may be why a channel is missing. A mere
// doubt does not take back an alarm that is already announced.
func (b *bus) explains(now time.Time, announced bool) bool {
	return b.noData.Abnormal() || !announced && (b.inDoubt(now) || b.returning(now))
}

// inDoubt reports that nobody answers, but that the slaves have not all had
// time to fail. Their alarms would otherwise come ahead of the bus's.
func (b *bus) inDoubt(now time.Time) bool {
	quiet := now.Sub(b.lastAnswer)
	return b.slaves > 1 && quiet > busDoubt && quiet < min(b.round+busDoubt, busMaxDoubt)
}

// returning reports that the line is back, but that some slaves may not have been tried yet.
func (b *bus) returning(now time.Time) bool { return now.Sub(b.back) < b.retry+b.slowest+busOn }

func (b *bus) stop() {}
