package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rigfloor/internal/daemon"
	"rigfloor/internal/output/notify"
)

func notifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "notify", Short: "Try the receivers of notifications", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(notifyTestCommand())
	return cmd
}

func notifyTestCommand() *cobra.Command {
	var file string
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "test [RECEIVER...] --config FILE",
		Short:   "Send a test notification and print each receiver's answer; no daemon is needed",
		Example: "  rigfloor notify test --config site.yaml\n  rigfloor notify test control-room --config site.yaml",
		RunE: func(cmd *cobra.Command, names []string) error {
			site, err := daemon.Load(file)
			if err != nil {
				return err
			}
			receivers, err := chooseReceivers(site.Notify, names)
			if err != nil {
				return inputError{fmt.Errorf("%s: %w", file, err)}
			}
			outcomes := notify.Test(cmd.Context(), site.Name, receivers)
			if err := show(cmd.OutOrStdout(), asJSON, outcomes, printOutcomes); err != nil {
				return err
			}
			if failed := slices.DeleteFunc(outcomes, func(o notify.Outcome) bool { return o.OK }); len(failed) > 0 {
				return fmt.Errorf("%d of %d receivers did not take the test", len(failed), len(receivers))
			}
			return nil
		},
	}
	cmd.Flags().StringVarP(&file, "config", "c", "", "the site `FILE`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cobra.CheckErr(cmd.MarkFlagRequired("config"))
	return cmd
}

func chooseReceivers(all []notify.Settings, names []string) (chosen []notify.Settings, err error) {
	if len(all) == 0 {
		return nil, fmt.Errorf("there are no receivers; add one under notify, such as %s", "{name: control-room, webhook: URL}")
	}
	if len(names) == 0 {
		return all, nil
	}
	var known []string
	for _, r := range all {
		known = append(known, r.Name)
	}
	for _, name := range names {
		i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) })
		if i < 0 {
			return nil, fmt.Errorf("there is no receiver %q; there are %s", name, strings.Join(known, ", "))
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func printOutcomes(w io.Writer, outcomes []notify.Outcome) {
	fmt.Fprintln(w, "RECEIVER\tSERVER\tRESULT\tANSWER")
	for _, o := range outcomes {
		result := "FAILED"
		if o.OK {
			result = "ok"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", o.Receiver, o.Server, result, o.Answer)
	}
}
