package monitor

import (
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/engine/phrase"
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
	*Base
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
}

// BusAlarms are the alarms of a bus.
var BusAlarms board.Specs

var busLost = BusAlarms.Declare(board.Spec{
	Alarm: "no_data", Title: "Bus lost", When: "The port is lost, or all of several slaves fall silent. The slowest poll adds to the time to clear.",
	Priority: alarms.High, Origin: "the port is lost, or no slave answers",
	Definition: alarms.Definition{On: alarms.Delay{Time: busOn}, Off: alarms.Delay{Time: busOff}},
	Message:    phrase.Say("bus_lost", "{fault}. Nothing on this bus is being watched."),
	Action:     phrase.Say("bus_lost_action", "Check the adapter or gateway, the bus cable and the sensors' power. Work by the mechanical gauges until data is back."),
})

type busSettings struct {
	acquisition.Bus
	slowest time.Duration // of its devices' periods
}

func newBusSettings(b acquisition.Bus, all []config.Device) busSettings {
	s := busSettings{Bus: b}
	for _, d := range all {
		if d.Bus == b.Name {
			s.slowest = max(s.slowest, d.Period)
		}
	}
	return s
}

func (s busSettings) Watch(now time.Time, base *Base) (Watcher, error) {
	b := &bus{Base: base, port: s.Port, slowest: s.slowest, silent: map[string]bool{}, lastAnswer: now}
	slaves := map[int]bool{}
	for _, d := range s.Devices {
		slaves[d.Slave], b.silent[d.Name] = true, false
	}
	b.line, b.slaves = b, len(slaves)
	b.retry = min(max(10*s.Timeout, time.Second), 5*time.Second)
	b.round = 2 * time.Duration(len(s.Devices)) * s.Timeout
	return b, nil
}

func (b *bus) Define(p *board.Panel) {
	lost := busLost.Worded(func(o board.Occurrence) phrase.Text {
		if b.linkDown {
			return o.With("fault", phrase.Say("port_closed", "The port {port} is not open", b.port))
		}
		return o.With("fault", phrase.Say("no_slave", "No slave answers on {port}", b.port))
	})
	lost.Off.Time += b.slowest
	b.noData = p.Add(lost)
}

func (b *bus) Read(r acquisition.Reading) {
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

func (b *bus) Tick(now time.Time) {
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
