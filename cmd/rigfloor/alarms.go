package main

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/web/api"
)

// alarmsCLI holds the flags that every alarms command takes.
type alarmsCLI struct {
	client *api.Client
	asJSON *bool
}

func alarmsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "alarms", Short: "List and operate a running daemon's alarms", Args: cobra.NoArgs}
	c := alarmsCLI{clientFlags(cmd), cmd.PersistentFlags().Bool("json", false, "print JSON")}
	list := &cobra.Command{Use: "list", Short: "List the alarms that are not normal, most urgent first", Args: cobra.NoArgs}
	cmd.AddCommand(
		c.listing(list), c.events(), c.stats(),
		c.action(board.Ack, "Acknowledge an alarm, and reset its latch", "over_torque"),
		c.action(board.Shelve, "Silence an alarm for a time", `over_torque --for 2h --reason "cell being changed"`),
		c.action(board.Unshelve, "End a shelving early", "over_torque"),
		c.action(board.OutOfService, "Silence an alarm with no time limit", `no_data --reason "tong sent for repair"`),
		c.action(board.InService, "Return an alarm to service", "no_data"),
	)
	return c.listing(cmd)
}

func showAlarms[T any](c alarmsCLI, cmd *cobra.Command, v T, err error, table func(io.Writer, T)) error {
	if err != nil {
		return blame(err)
	}
	return show(cmd.OutOrStdout(), *c.asJSON, v, table)
}

func (c alarmsCLI) listing(cmd *cobra.Command) *cobra.Command {
	all := cmd.Flags().Bool("all", false, "list the normal ones too")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		list, err := api.Get[[]board.Alarm](cmd.Context(), *c.client, "alarms")
		list = slices.DeleteFunc(list, func(a board.Alarm) bool { return !*all && a.State == "normal" })
		slices.SortStableFunc(list, byUrgency)
		return showAlarms(c, cmd, list, err, printAlarms)
	}
	return cmd
}

func (c alarmsCLI) action(verb board.Verb, short, example string) *cobra.Command {
	cmd := &cobra.Command{
		Use: string(verb) + " NAME ALARM", Short: short, Args: cobra.ExactArgs(2),
		Example: fmt.Sprintf("  rigfloor alarms %s makeup %s", verb, example),
	}
	var body board.AlarmRequest
	by := byFlag(cmd)
	cmd.Flags().StringVar(&body.Reason, "reason", "", "why, as `TEXT` for the journal")
	if verb == board.Ack {
		cmd.Flags().StringVar(&body.OccurrenceID, "occurrence-id", "", "refuse if the alarm has come again since the occurrence with this `ID`")
	}
	if verb == board.Shelve {
		cmd.Flags().StringVar(&body.Duration, "for", "", "how long, as a `TIME` such as 30m or 2h")
		_ = cmd.MarkFlagRequired("for") // fails only for a flag that does not exist
	}
	if verb == board.Shelve || verb == board.OutOfService {
		_ = cmd.MarkFlagRequired("reason")
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		body.By = *by
		result, err := c.client.Operate(cmd.Context(), args[0], args[1], string(verb), body)
		return showAlarms(c, cmd, result, err, printAlarmResult)
	}
	return cmd
}

// periodFlags adds --from and --to. The function returned gives a client that
// asks for that period, read in a time zone.
func (c alarmsCLI) periodFlags(cmd *cobra.Command) func(*time.Location) (api.Client, error) {
	fromText := cmd.Flags().String("from", "", "the start, as a local `TIME` such as 2026-03-01T06:00, or a time ago such as 7d")
	toText := cmd.Flags().String("to", "", "the end, as a `TIME` (default now)")
	return func(zone *time.Location) (api.Client, error) {
		client := *c.client
		from, to, err := alarmlog.ParsePeriod(*fromText, *toText, time.Now().In(zone))
		if err != nil {
			return client, inputError{err}
		}
		client.Query = url.Values{}
		for key, t := range map[string]time.Time{"from": from, "to": to} {
			if !t.IsZero() {
				client.Query.Set(key, t.UTC().Format(time.RFC3339Nano))
			}
		}
		return client, nil
	}
}

func (c alarmsCLI) stats() *cobra.Command {
	cmd := &cobra.Command{Use: "stats", Short: "Show the alarm system's performance, by default over 24 hours", Args: cobra.NoArgs}
	period := c.periodFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		client, err := period(time.Local)
		if err != nil {
			return err
		}
		stats, err := api.Get[alarmlog.Figures](cmd.Context(), client, "alarms", "stats")
		return showAlarms(c, cmd, stats, err, printAlarmStats)
	}
	return cmd
}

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

func printAlarms(w io.Writer, list []board.Alarm) {
	if len(list) == 0 {
		fmt.Fprintln(w, "Every alarm is normal.")
		return
	}
	fmt.Fprintln(w, "NAME\tALARM\tPRIORITY\tSTATE\tSINCE\tMESSAGE")
	for _, a := range list {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\n", a.Name, a.Alarm, a.Priority, a.State, localStamp(a.Time), a.Message)
		if strings.HasSuffix(a.State, "acknowledged") {
			fmt.Fprintf(w, "\t\t\t\t\tTo do: %s\n", a.Action)
		}
		if strings.HasSuffix(a.State, "unacknowledged") && a.OccurrenceID != "" {
			fmt.Fprintf(w, "\t\t\t\t\t(occurrence %d, id %s)\n", a.Occurrences, a.OccurrenceID)
		}
		if a.By != "" {
			fmt.Fprintf(w, "\t\t\t\t\t(%s%s)\n", a.State, signature(a))
		}
	}
}

func printAlarmResult(w io.Writer, r board.AlarmResult) {
	if r.Changed {
		fmt.Fprintf(w, "%s of %s: %s%s. It is now %s.\n", r.Alarm.Alarm, r.Name, r.Event, signature(r.Alarm), r.State)
	} else {
		fmt.Fprintf(w, "Nothing to do: %s of %s is %s.\n", r.Alarm.Alarm, r.Name, r.State)
	}
}

func printAlarmStats(w io.Writer, s alarmlog.Figures) {
	fmt.Fprintf(w, "From %s to %s\nAlarms: %d\nPer 10 minutes: %.2f on average, %d at most\n",
		localStamp(s.From), localStamp(s.To), s.Alarms, s.Per10Min, s.Peak10Min)
	if s.Truncated {
		fmt.Fprintln(w, "The period had too many events, so these figures are of its end alone.")
	}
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
}
