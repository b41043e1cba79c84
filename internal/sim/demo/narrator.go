package demo

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/well/strokerecord"

	"github.com/dustin/go-humanize"

	"rigfloor/internal/record"
)

// narrator writes from its own goroutine, so that a paused terminal cannot
// hold up the daemon.
type narrator struct {
	lines chan string
	done  chan struct{}
}

func newNarrator(out io.Writer) *narrator {
	n := &narrator{lines: make(chan string, 256), done: make(chan struct{})}
	go func() {
		defer close(n.done)
		for line := range n.lines {
			fmt.Fprintln(out, line)
		}
	}()
	return n
}

func (n *narrator) say(line string) {
	select {
	case n.lines <- line:
	default:
	}
}

func (n *narrator) close() {
	close(n.lines)
	<-n.done
}

func (n *narrator) watch(r *record.Record) {
	if what, detail := describe(r); what != "" {
		n.say(fmt.Sprintf("%s  %-7s %-8s %s", time.Now().Format(time.TimeOnly), r.Name, what, detail))
	}
}

func describe(r *record.Record) (what, detail string) {
	number := func(f record.NumberField) float64 {
		v, _ := r.Field(f.Key(units.Oilfield))
		return v.Number
	}
	whole := func(f record.NumberField) string { return humanize.Comma(int64(math.Round(number(f)))) }
	switch r.Kind {
	case record.Makeup:
		detail = fmt.Sprintf("%s: peak %s ft-lbf, window %s to %s", strings.ToUpper(tong.Verdict.Of(r)), whole(tong.PeakTorque), whole(tong.Low), whole(tong.High))
		if number(tong.Pulls) > 1 {
			detail += fmt.Sprintf(", in %s pulls", whole(tong.Pulls))
		}
		return "make-up", detail
	case record.Stroke:
		detail = strokerecord.Diagnosis.Of(r)
		if !math.IsNaN(strokerecord.Fillage.Of(r, units.Oilfield)) {
			detail += fmt.Sprintf(", %s%% full", whole(strokerecord.Fillage))
		}
		return "stroke", fmt.Sprintf("%s: %.1f spm, load %s to %s lbf, gearbox %.0f%%, counterbalance %+.0f%%", detail, number(strokerecord.Speed),
			whole(strokerecord.MinLoad), whole(strokerecord.PeakLoad), number(strokerecord.GearboxLoad), number(strokerecord.CounterbalanceError))
	case record.Cut:
		return "cut", fmt.Sprintf("%s: %s s at %s rpm, peak %s ft-lbf, limit %s", strings.ToUpper(hottap.Verdict.Of(r)),
			whole(hottap.Duration), whole(hottap.MeanSpeed), whole(hottap.PeakTorque), whole(hottap.Limit))
	case record.Alarm:
		a := board.AlarmOf(r)
		if a.Event != "raised" && a.Event != "cleared" {
			return "alarm", a.Alarm + " " + a.Event
		}
		if !a.Active {
			return "cleared", a.Alarm
		}
		return "ALARM", fmt.Sprintf("%s (%s): %s", a.Alarm, a.Priority, a.Message)
	}
	return "", ""
}
