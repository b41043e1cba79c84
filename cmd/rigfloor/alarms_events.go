package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/web/api"
)

func (c alarmsCLI) events() *cobra.Command {
	cmd := &cobra.Command{
		Use: "events", Short: "Show the journal of alarms and of who acted on them", Args: cobra.NoArgs,
		Example: "  rigfloor alarms events --name makeup --alarm over_torque --from 7d --format csv",
	}
	f := cmd.Flags()
	period, limit := c.periodFlags(cmd), f.Int("limit", 200, "show the newest `N`")
	f.String("name", "", "only those of the asset or device `NAME`")
	f.String("alarm", "", "only those of this `ALARM`")
	f.String("before", "", "only those before the event with this `ID`")
	f.String("language", "", "the `LANGUAGE` of the CSV's messages, en or es (default en)")
	format := f.String("format", "", "the `FORMAT`: json, or csv for every event of the period (default a table)")
	tz := f.String("tz", "", "the time `ZONE` of --from, --to and the CSV, such as America/Chicago (default this computer's, and the daemon's for the CSV)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		zone, err := alarmlog.ParseZone(*tz)
		if err != nil {
			return inputError{err}
		}
		client, err := period(zone)
		if err != nil {
			return err
		}
		for _, key := range []string{"name", "alarm", "before", "language", "format", "tz"} {
			if f.Changed(key) {
				client.Query.Set(key, f.Lookup(key).Value.String())
			}
		}
		if strings.EqualFold(*format, "csv") {
			if *c.asJSON || f.Changed("limit") || f.Changed("before") {
				return inputError{errors.New("--format csv gives every event of the period; leave out --json, --limit and --before")}
			}
			return blame(client.Download(cmd.Context(), cmd.OutOrStdout(), "alarms", "events"))
		}
		*c.asJSON = *c.asJSON || strings.EqualFold(*format, "json")
		client.Query.Set("limit", strconv.Itoa(*limit))
		events, err := api.Get[[]board.Alarm](cmd.Context(), client, "alarms", "events")
		if len(events) == *limit && err == nil {
			cmd.PrintErrf("These are the newest %d; raise --limit for any before them, or add --before %s.\n", *limit, events[0].ID)
		}
		return showAlarms(c, cmd, events, err, printAlarmEvents)
	}
	return cmd
}

func printAlarmEvents(w io.Writer, events []board.Alarm) {
	if len(events) == 0 {
		fmt.Fprintln(w, "No events.")
		return
	}
	fmt.Fprintln(w, "TIME\tNAME\tALARM\tEVENT\tSTATE\tDETAIL")
	for _, e := range events {
		detail := e.Message
		if board.OperatorEvent(e.Event) {
			detail = cmp.Or(strings.TrimSpace(signature(e)), detail)
		} else if e.LatestValue != nil && e.Value != nil && *e.LatestValue != *e.Value {
			detail += fmt.Sprintf(" (the worst of %d; this one: %s)", e.Occurrences, strings.TrimSpace(fmt.Sprintf("%.6g %s", *e.LatestValue, e.Unit)))
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\n", localStamp(e.Time), e.Name, e.Alarm, e.Event, e.State, detail)
	}
}
