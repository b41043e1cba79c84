package main

import (
	"fmt"
	"io"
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

	done := &cobra.Command{
		Use:     "done NAME ITEM",
		Short:   "Mark a service as done",
		Example: "  rigfloor upkeep done w5910 grease",
		Args:    cobra.ExactArgs(2),
	}
	by := byFlag(done)
	done.RunE = func(cmd *cobra.Command, args []string) error {
		if err := api.Post(cmd.Context(), *client, api.Signed{By: *by}, "upkeep", args[0], args[1], "done"); err != nil {
			return blame(err)
		}
		fmt.Fprintf(cmd.OutOrStdout(), "%s of %s is marked as done.\n", args[1], args[0])
		return nil
	}
	cmd.AddCommand(done)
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
		for _, n := range u.Services {
			due, last := n.DueAt.Local().Format(time.DateOnly), "-"
			if n.DueHours > 0 {
				due = fmt.Sprintf("%.0f h", n.DueHours)
			}
			if n.Due {
				due += " (due now)"
			}
			if !n.DoneAt.IsZero() {
				last = n.DoneAt.Local().Format(time.DateOnly) + " by " + n.DoneBy
			}
			fmt.Fprintf(w, "  %s\t%s\t%s\t%s\n", n.Item, due, last, n.Task)
		}
	}
}
