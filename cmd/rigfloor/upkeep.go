package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/web/api"
)

func upkeepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "upkeep",
		Short: "Show a running daemon's hours, stroke counts and due services",
		Args:  cobra.NoArgs,
	}
	client, asJSON := clientFlags(cmd), cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		all, err := api.Get[[]upkeep.Status](cmd.Context(), *client, "upkeep")
		if err != nil {
			return blame(err)
		}
		return show(cmd.OutOrStdout(), *asJSON, all, printUpkeep)
	}

	cmd.AddCommand(
		serviceCommand(client, "done", "Mark a service as done", "%s of %s is marked as done.\n"),
		serviceCommand(client, "undo", "Take back a service's last mark", "The last mark of %s of %s is undone.\n"),
	)
	return cmd
}

func serviceCommand(client *api.Client, verb, short, result string) *cobra.Command {
	cmd := &cobra.Command{Use: verb + " NAME ITEM", Short: short, Example: "  rigfloor upkeep " + verb + " w5910 grease", Args: cobra.ExactArgs(2)}
	by := byFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := api.Post(cmd.Context(), *client, api.Signed{By: *by}, "upkeep", args[0], args[1], verb); err != nil {
			return blame(err)
		}
		fmt.Fprintf(cmd.OutOrStdout(), result, args[1], args[0])
		return nil
	}
	return cmd
}

func printUpkeep(w io.Writer, all []upkeep.Status) {
	if len(all) == 0 {
		fmt.Fprintln(w, "The site has no well or hot-tap machine.")
	}
	for _, u := range all {
		fmt.Fprintf(w, "%s: %.1f running hours", u.Name, u.Running)
		if u.Strokes > 0 {
			fmt.Fprintf(w, ", %d strokes", u.Strokes)
		}
		fmt.Fprintln(w, "\n  ITEM\tDUE AT\tLAST DONE\tTASK")
		for _, n := range slices.Concat(u.Services, u.Done) {
			last := "-"
			if !n.DoneAt.IsZero() {
				last = n.DoneAt.Local().Format(time.DateOnly) + " by " + n.DoneBy
			}
			fmt.Fprintf(w, "  %s\t%s\t%s\t%s\n", n.Item, dueText(n), last, n.Task)
		}
	}
}

func dueText(n upkeep.Notice) string {
	due := cmp.Or(n.DueOn, n.DueAt.Local().Format(time.DateOnly))
	if n.DueHours > 0 {
		due = fmt.Sprintf("%.0f h", n.DueHours)
	} else if n.DueAt.IsZero() {
		return "done"
	}
	if n.Due {
		due += " (due now)"
	}
	return due
}
