package main

import (
	"errors"

	"github.com/spf13/cobra"

	"rigfloor/engine/connection"
	"rigfloor/internal/offline/design"
)

func designSelectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "select --od LENGTH --id LENGTH",
		Short:   "Rank the connections that fit a worn or re-cut drill collar",
		Example: `  rigfloor design select --od "6-3/8 in" --id "2-1/4 in"`,
	}
	odText := cmd.Flags().String("od", "", `outside diameter as measured, such as "6-3/8 in" (required)`)
	idText := cmd.Flags().String("id", "", `inside diameter, such as "57.2 mm" (required)`)
	picture := plotFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		// The lengths come first, as a stray argument is most often a unit.
		od, odErr := requiredLength("od", *odText)
		id, idErr := requiredLength("id", *idText)
		if err := errors.Join(odErr, idErr); err != nil {
			return inputError{err}
		}
		if len(args) > 0 {
			return inputError{errors.New("select takes only flags; to rate one type, use design connection")}
		}
		candidates, err := connection.Select(od, id)
		if err != nil {
			return inputError{err}
		}
		selection := design.Selection{OD: od, ID: id, Candidates: candidates}
		if len(candidates) == 0 && *picture != "" {
			cmd.PrintErrln("rigfloor: no connection fits, so no plot is drawn")
		} else if err := savePlot(*picture, selection.Figure()); err != nil {
			return err
		}
		if cmd.Flag("json").Value.String() == "true" {
			return selection.List().WriteJSON(cmd.OutOrStdout(), chosenSystem(cmd))
		}
		return printSheet(cmd, selection.Sheet())
	}
	return cmd
}
