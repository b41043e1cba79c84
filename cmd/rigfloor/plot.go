package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"rigfloor/internal/offline/plot"
)

func plotFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("plot", "", "draw a picture into `FILE`, which ends in .svg or .png")
}

// savePlot does nothing if no plot was asked for.
func savePlot(path string, f plot.Figure) error {
	if path == "" {
		return nil
	}
	err := f.Save(path)
	if errors.Is(err, plot.ErrFormat) || errors.Is(err, fs.ErrNotExist) {
		return inputError{fmt.Errorf("--plot: %w", err)}
	}
	return err
}
