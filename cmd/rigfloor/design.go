package main

import (
	"github.com/spf13/cobra"

	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

func designCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "design",
		Short: "Print a calculation sheet",
		Long: "Print a calculation sheet with its inputs, method, results, margins and warnings.\n" +
			"A design that fails a check is a result, so the command still exits 0.",
		// Without these two, cobra answers a mistyped subject with help and exit 0.
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.PersistentFlags().Bool("json", false, "print JSON, with each key ending in its unit")
	cmd.PersistentFlags().Var(new(systemFlag), "units", "units of the results")
	cmd.AddCommand(
		designBoltCommand(),
		designConnectionCommand(),
		designOptimumCommand(),
		designSelectCommand(),
		designWellCommand(),
		designHotTapCommand(),
	)
	return cmd
}

// printSheet writes a sheet as the flags of the design command ask.
func printSheet(cmd *cobra.Command, s *sheet.Sheet) error {
	asJSON, err := cmd.Flags().GetBool("json")
	if err != nil {
		return err
	}
	system, err := units.ParseSystem(cmd.Flag("units").Value.String())
	if err != nil {
		return err
	}
	if asJSON {
		return s.WriteJSON(cmd.OutOrStdout(), system)
	}
	return s.WriteText(cmd.OutOrStdout(), system)
}

// systemFlag is a --units flag.
type systemFlag struct{ units.System }

func (f *systemFlag) Set(s string) (err error) {
	f.System, err = units.ParseSystem(s)
	return err
}

func (*systemFlag) Type() string { return "oilfield|metric" }
