package demo

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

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
	text := func(key string) string {
		f, _ := r.Field(key)
		return f.Text
	}
	number := func(key string) float64 {
		f, _ := r.Field(key)
		return f.Number
	}
	whole := func(key string) string { return humanize.Comma(int64(math.Round(number(key)))) }
	switch r.Kind {
	case record.Makeup:
		detail = fmt.Sprintf("%s: peak %s ft-lbf, window %s to %s", strings.ToUpper(text("verdict")),
			whole("peak_torque_ftlbf"), whole("low_ftlbf"), whole("high_ftlbf"))
		if number("pulls") > 1 {
			detail += fmt.Sprintf(", in %s pulls", whole("pulls"))
		}
		return "make-up", detail
	case record.Stroke:
		detail = cmp.Or(text("diagnosis"), "unknown")
		if _, known := r.Field("fillage_pct"); known {
			detail += fmt.Sprintf(", %s%% full", whole("fillage_pct"))
		}
		return "stroke", fmt.Sprintf("%s: %.1f spm, load %s to %s lbf, gearbox %.0f%%, counterbalance %+.0f%%", detail, number("spm"),
			whole("min_load_lbf"), whole("peak_load_lbf"), number("gearbox_load_pct"), number("counterbalance_error_pct"))
	case record.Cut:
		return "cut", fmt.Sprintf("%s: %s s at %s rpm, peak %s ft-lbf, limit %s", strings.ToUpper(text("verdict")),
			whole("duration_s"), whole("mean_speed_rpm"), whole("peak_torque_ftlbf"), whole("limit_ftlbf"))
	case record.Alarm:
		if event := text("event"); event != "raised" && event != "cleared" {
			return "alarm", r.Alarm + " " + event
		}
		if number("active") == 0 {
			return "cleared", r.Alarm
		}
		return "ALARM", fmt.Sprintf("%s (%s): %s", r.Alarm, text("priority"), text("message"))
	}
	return "", ""
}
