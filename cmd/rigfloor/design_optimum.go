package main

import (
	"errors"

	"github.com/spf13/cobra"

	"rigfloor/internal/offline/design"
	"rigfloor/internal/text/csvtable"
)

func designOptimumCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "optimum FILE",
		Short: "Find the optimum make-up torque from a CSV file of fatigue-test points",
		Long: "Find the make-up torque at which bending stresses the pin least.\n" +
			"The file has a header such as: torque (kN*m), pin stress (MPa), box stress (MPa)",
		Example: "  rigfloor design optimum configs/fatigue-test.csv --units metric --plot optimum.svg",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one CSV file of test points, such as configs/fatigue-test.csv")
			}
			return nil
		},
	}
	picture := plotFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		table, err := csvtable.Read(args[0])
		if err != nil {
			return inputError{err}
		}
		test, err := design.NewFatigueTest(table)
		if err != nil {
			return inputError{err}
		}
		if err := savePlot(*picture, test.Figure(chosenSystem(cmd))); err != nil {
			return err
		}
		return printSheet(cmd, test.Sheet())
	}
	return cmd
}
