package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/offline/design"
)

func designBoltCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bolt FILE",
		Short: "Preload, wrench torque and safety factors of a bolted joint",
		Long: "Rate preloaded ISO metric bolts against fatigue, yield, separation, thread shear and torsion.\n" +
			"FILE is a bolt file, or a well file whose pitman joint is then rated under the well's design loads.",
		Example: "  rigfloor design bolt configs/bolt.yaml --units metric --plot bolt.svg\n" +
			"  rigfloor design bolt configs/well-pitman.yaml --json",
		Args: cobra.ExactArgs(1),
	}
	plotPath := plotFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := wellfile.LoadBolt(args[0])
		if err != nil {
			return err
		}
		joint, err := rateBoltFile(file)
		if err != nil {
			return inputError{fmt.Errorf("%s: %w", args[0], err)}
		}
		system, err := units.ParseSystem(cmd.Flag("units").Value.String())
		if err != nil {
			return err
		}
		if err := savePlot(*plotPath, joint.Figure(system)); err != nil {
			return err
		}
		return printSheet(cmd, joint.Sheet())
	}
	return cmd
}

func rateBoltFile(file *wellfile.BoltFile) (*design.BoltedJoint, error) {
	if file.Well != nil {
		return design.PitmanBolts(file.Well.Well)
	}
	return design.Bolts(file.Joint, file.MinLoad, file.MaxLoad)
}
