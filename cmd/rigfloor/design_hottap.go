package main

import (
	"github.com/spf13/cobra"

	"rigfloor/internal/monitor/hottap"

	"rigfloor/internal/offline/design"
)

func designHotTapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hottap FILE",
		Short: "Margins, weakest part and safe pressure of a hot-tap machine",
		Long: "Follow torque from a hot-tap machine's motors through its worm, chains, cone, pin and keys\n" +
			"to the cutter. Give each part's margin, and the highest safe pressure with the cone holding\n" +
			"and with it slipped.",
		Example: "  rigfloor design hottap configs/hottap-tbl-0664.yaml --units metric --plot loading.svg",
		Args:    cobra.ExactArgs(1),
	}
	picture := plotFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		machine, err := hottap.LoadMachine(args[0])
		if err != nil {
			return err
		}
		s, figure, err := design.HotTap(*machine)
		if err != nil {
			return inputError{err}
		}
		if err := savePlot(*picture, figure); err != nil {
			return err
		}
		return printSheet(cmd, s)
	}
	return cmd
}
