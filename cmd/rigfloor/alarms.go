package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strconv"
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
		c.action(board.Ack, "Acknowledge an alarm, and reset its latch", ""),
		c.action(board.Shelve, "Silence an alarm for a time", ` --for 2h --reason "cell being changed"`),
		c.action(board.Unshelve, "End a shelving early", ""),
		c.action(board.OutOfService, "Silence an alarm with no time limit", ` --reason "tong sent for repair"`),
		c.action(board.InService, "Return an alarm to service", ""),
	)
	return c.listing(cmd)
}

func showAlarms[T any](c alarmsCLI, cmd *cobra.Command, v T, err error, table func(io.Writer, T) error) error {
	switch {
	case err != nil:
		return blame(err)
	case *c.asJSON:
		return json.NewEncoder(cmd.OutOrStdout()).Encode(v)
	}
	return table(cmd.OutOrStdout(), v)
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
		Example: fmt.Sprintf("  rigfloor alarms %s makeup over_torque%s", verb, example),
	}
	var body board.AlarmRequest
	by := byFlag(cmd)
	cmd.Flags().StringVar(&body.Reason, "reason", "", "why, as `TEXT` for the journal")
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
// asks for that period, read in this terminal's time zone.
func (c alarmsCLI) periodFlags(cmd *cobra.Command) func() (api.Client, error) {
	fromText := cmd.Flags().String("from", "", "the start, as a local `TIME` such as 2026-03-01T06:00, or a time ago such as 7d")
	toText := cmd.Flags().String("to", "", "the end, as a `TIME` (default now)")
	return func() (api.Client, error) {
		client := *c.client
		from, to, err := alarmlog.ParsePeriod(*fromText, *toText, time.Now())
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

func (c alarmsCLI) events() *cobra.Command {
	cmd := &cobra.Command{Use: "events", Short: "Show the journal of alarms and of who acted on them", Args: cobra.NoArgs}
	period, limit := c.periodFlags(cmd), cmd.Flags().Int("limit", 200, "show the newest `N`")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		client, err := period()
		if err != nil {
			return err
		}
		client.Query.Set("limit", strconv.Itoa(*limit))
		events, err := api.Get[[]board.Alarm](cmd.Context(), client, "alarms", "events")
		if len(events) == *limit && err == nil {
			cmd.PrintErrf("These are the newest %d; raise --limit for any before them.\n", *limit)
		}
		return showAlarms(c, cmd, events, err, printAlarmEvents)
	}
	return cmd
}

func (c alarmsCLI) stats() *cobra.Command {
	cmd := &cobra.Command{Use: "stats", Short: "Show the alarm system's performance, by default over 24 hours", Args: cobra.NoArgs}
	period := c.periodFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		client, err := period()
		if err != nil {
			return err
		}
		stats, err := api.Get[alarmlog.Figures](cmd.Context(), client, "alarms", "stats")
		return showAlarms(c, cmd, stats, err, printAlarmStats)
	}
	return cmd
}
