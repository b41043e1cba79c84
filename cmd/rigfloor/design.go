package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/offline/design"
	"rigfloor/internal/offline/plot"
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
	f := new(designFlags)
	cmd.PersistentFlags().BoolVar(&f.asJSON, "json", false, "print JSON, with each key ending in its unit")
	cmd.PersistentFlags().Var(&f.systemFlag, "units", "units of the results")
	cmd.AddCommand(f.bolt(), f.connection(), f.optimum(), f.selection(), f.well(), f.hotTap())
	return cmd
}

// designFlags holds the flags that every design command takes.
type designFlags struct {
	systemFlag
	asJSON bool
}

func (f *designFlags) print(cmd *cobra.Command, s *sheet.Sheet) error {
	if f.asJSON {
		return s.WriteJSON(cmd.OutOrStdout(), f.System)
	}
	return s.WriteText(cmd.OutOrStdout(), f.System)
}

// calculates has cmd draw and print what calculate gives. Any error of calculate's is a fault in the input.
func (f *designFlags) calculates(cmd *cobra.Command, calculate func(args []string) (*sheet.Sheet, plot.Figure, error)) *cobra.Command {
	picture := plotFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, figure, err := calculate(args)
		if err != nil {
			return inputError{err}
		}
		if err := savePlot(*picture, figure); err != nil {
			return err
		}
		return f.print(cmd, s)
	}
	return cmd
}

// systemFlag is a --units flag.
type systemFlag struct{ units.System }

func (f *systemFlag) Set(s string) (err error) {
	f.System, err = units.ParseSystem(s)
	return err
}

func (*systemFlag) Type() string { return "oilfield|metric" }

func (f *designFlags) bolt() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bolt FILE",
		Short: "Preload, wrench torque and safety factors of a bolted joint",
		Long: "Rate preloaded ISO metric bolts against fatigue, yield, separation, thread shear and torsion.\n" +
			"FILE is a bolt file, or a well file whose pitman joint is then rated under the well's design loads.",
		Example: "  rigfloor design bolt configs/bolt.yaml --units metric --plot bolt.svg\n" +
			"  rigfloor design bolt configs/well-pitman.yaml --json",
		Args: cobra.ExactArgs(1),
	}
	return f.calculates(cmd, func(args []string) (*sheet.Sheet, plot.Figure, error) {
		file, err := wellfile.LoadBolt(args[0])
		if err != nil {
			return nil, plot.Figure{}, err
		}
		joint, err := rateBoltFile(file)
		if err != nil {
			return nil, plot.Figure{}, fmt.Errorf("%s: %w", args[0], err)
		}
		return joint.Sheet(), joint.Figure(f.System), nil
	})
}

func rateBoltFile(file *wellfile.BoltFile) (*design.BoltedJoint, error) {
	if file.Well != nil {
		return design.PitmanBolts(file.Well.Well)
	}
	return design.Bolts(file.Joint, file.MinLoad, file.MaxLoad)
}

func (f *designFlags) hotTap() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hottap FILE",
		Short: "Margins, weakest part and safe pressure of a hot-tap machine",
		Long: "Follow torque from a hot-tap machine's motors through its worm, chains, cone, pin and keys\n" +
			"to the cutter. Give each part's margin, and the highest safe pressure with the cone holding\n" +
			"and with it slipped.",
		Example: "  rigfloor design hottap configs/hottap-tbl-0664.yaml --units metric --plot loading.svg",
		Args:    cobra.ExactArgs(1),
	}
	return f.calculates(cmd, func(args []string) (*sheet.Sheet, plot.Figure, error) {
		machine, err := hottap.LoadMachine(args[0])
		if err != nil {
			return nil, plot.Figure{}, err
		}
		return design.HotTap(*machine)
	})
}

func (f *designFlags) optimum() *cobra.Command {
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
	return f.calculates(cmd, func(args []string) (*sheet.Sheet, plot.Figure, error) {
		test, err := design.ReadFatigueTest(args[0])
		if err != nil {
			return nil, plot.Figure{}, err
		}
		return test.Sheet(), test.Figure(f.System), nil
	})
}
