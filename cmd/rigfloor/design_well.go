package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/offline/design"
	"rigfloor/internal/offline/sheet"
)

func (f *designFlags) well() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "well FILE",
		Short: "Check a rod-pumped well, or propose one for a wanted production",
		Long: "Predict a rod-pumped well's loads, gearbox torque and production by Mills's method and\n" +
			"by the wave equation, and hold them against the ratings of the unit and the rods.\n" +
			"A file that states a production gets a proposal for the unit, speed, plunger and rods\n" +
			"that it leaves out. Otherwise the sheet gives what can be had and names what is missing.",
		Example: "  rigfloor design well configs/well-5910.yaml --plot well.svg\n" +
			"  rigfloor design well configs/well-5910.yaml --units metric --json\n" +
			"  rigfloor design well configs/well-wish.yaml --save proposal.yaml",
		Args: cobra.ExactArgs(1),
	}
	plotPath := plotFlag(cmd)
	savePath := cmd.Flags().String("save", "", "write the proposal as a well file into a new `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, proposal, err := wellfile.LoadOrWish(args[0])
		if err != nil {
			return err
		}
		s, err := wellSheet(file, proposal)
		if err != nil {
			return inputError{err}
		}
		if *plotPath != "" {
			figure, err := design.WellPlot(file.Well, f.System)
			if err != nil {
				return inputError{fmt.Errorf("--plot: %w", err)}
			}
			if err := savePlot(*plotPath, figure); err != nil {
				return err
			}
		}
		if err := saveProposal(*savePath, file, proposal, f.System); err != nil {
			return err
		}
		if !f.asJSON {
			design.ThinCard(s)
		}
		return f.print(cmd, s)
	}
	return cmd
}

func wellSheet(file *wellfile.File, proposal *wellfile.Proposal) (s *sheet.Sheet, err error) {
	if proposal != nil {
		s, err = design.ProposedWell(file.Well, proposal.Chosen, proposal.Carried)
	} else {
		s, err = design.Well(file.Well)
	}
	if err != nil {
		return nil, err
	}
	for _, p := range file.Warnings {
		if !slices.Contains(s.Warnings, p.Message) {
			s.Warnings = append(s.Warnings, p.String())
		}
	}
	return s, nil
}

// saveProposal does nothing if no file was asked for, and never replaces one.
func saveProposal(path string, file *wellfile.File, proposal *wellfile.Proposal, system units.System) error {
	if path == "" {
		return nil
	}
	if proposal == nil {
		return inputError{errors.New("--save: there is nothing to propose; state production, and leave out the unit, speed, plunger or rods")}
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrExist):
		return inputError{fmt.Errorf("--save: %s exists; remove it or give another name", path)}
	case err != nil:
		return inputError{fmt.Errorf("--save: %w", err)}
	}
	_, err = f.WriteString(proposal.WellFile(file.Well, system))
	return errors.Join(err, f.Close())
}
