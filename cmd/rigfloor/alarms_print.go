package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
)

var (
	statesByUrgency     = []string{"unacknowledged", "returned_unacknowledged", "acknowledged", "suppressed", "shelved", "out_of_service", "normal"}
	prioritiesByUrgency = []string{"critical", "high", "medium", "low"}
)

func byUrgency(a, b board.Alarm) int {
	return cmp.Or(
		slices.Index(statesByUrgency, a.State)-slices.Index(statesByUrgency, b.State),
		slices.Index(prioritiesByUrgency, a.Priority)-slices.Index(prioritiesByUrgency, b.Priority),
	)
}

func localStamp(t time.Time) string { return t.Local().Format(time.DateTime) }

// signature says who acted on an alarm, until when, and why.
func signature(a board.Alarm) (s string) {
	if a.By != "" {
		s = " by " + a.By
	}
	if !a.ShelvedUntil.IsZero() {
		s += " until " + localStamp(a.ShelvedUntil)
	}
	if a.Reason != "" {
		s += ": " + a.Reason
	}
	return s
}

func printAlarms(out io.Writer, list []board.Alarm) error {
	if len(list) == 0 {
		_, err := fmt.Fprintln(out, "Every alarm is normal.")
		return err
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "NAME\tALARM\tPRIORITY\tSTATE\tSINCE\tMESSAGE")
	for _, a := range list {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\n", a.Name, a.Alarm, a.Priority, a.State, localStamp(a.Time), a.Message)
		if strings.HasSuffix(a.State, "acknowledged") {
			fmt.Fprintf(w, "\t\t\t\t\tTo do: %s\n", a.Action)
		}
		if a.By != "" {
			fmt.Fprintf(w, "\t\t\t\t\t(%s%s)\n", a.State, signature(a))
		}
	}
	return w.Flush()
}

func printAlarmResult(out io.Writer, r board.AlarmResult) (err error) {
	if r.Changed {
		_, err = fmt.Fprintf(out, "%s of %s: %s%s. It is now %s.\n", r.Alarm.Alarm, r.Name, r.Event, signature(r.Alarm), r.State)
	} else {
		_, err = fmt.Fprintf(out, "Nothing to do: %s of %s is %s.\n", r.Alarm.Alarm, r.Name, r.State)
	}
	return err
}

func printAlarmEvents(out io.Writer, events []board.Alarm) error {
	if len(events) == 0 {
		_, err := fmt.Fprintln(out, "No events.")
		return err
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "TIME\tNAME\tALARM\tEVENT\tSTATE\tDETAIL")
	for _, e := range events {
		detail := e.Message
		if e.By != "" && !slices.Contains([]string{"raised", "cleared"}, e.Event) {
			detail = strings.TrimSpace(signature(e))
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\n", localStamp(e.Time), e.Name, e.Alarm, e.Event, e.State, detail)
	}
	return w.Flush()
}

func printAlarmStats(out io.Writer, s alarmlog.Figures) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "From %s to %s\nAlarms: %d\nPer 10 minutes: %.2f on average, %d at most\n",
		localStamp(s.From), localStamp(s.To), s.Alarms, s.Per10Min, s.Peak10Min)
	fmt.Fprintf(w, "Floods (over 10 in 10 minutes): %d\n", len(s.Floods))
	for _, f := range s.Floods {
		fmt.Fprintf(w, "  %s to %s\t%d alarms\n", localStamp(f.Start), localStamp(f.End), f.Alarms)
	}
	fmt.Fprintf(w, "Chattering (3 in a minute): %d\n", len(s.Chattering))
	for _, c := range s.Chattering {
		fmt.Fprintf(w, "  %s\t%s\t%d in a minute\n", c.Name, c.Alarm, c.Count)
	}
	fmt.Fprintf(w, "Stale (over 24 hours): %d\n", len(s.Stale))
	for _, a := range s.Stale {
		fmt.Fprintf(w, "  %s\t%s\tsince %s\n", a.Name, a.Alarm, localStamp(a.Since))
	}
	if len(s.Frequent) > 0 {
		fmt.Fprintln(w, "Most frequent:")
	}
	for _, c := range s.Frequent {
		fmt.Fprintf(w, "  %s\t%s\t%d\t%.0f%%\n", c.Name, c.Alarm, c.Count, 100*float64(c.Count)/float64(s.Alarms))
	}
	return w.Flush()
}
