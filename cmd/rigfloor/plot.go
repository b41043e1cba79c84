package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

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

// checkPlotPath finds a mistyped --plot before a long run, not after.
func checkPlotPath(path string) error {
	if path == "" {
		return nil
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".svg" && ext != ".png" {
		return inputError{fmt.Errorf("--plot: %s: %w", path, plot.ErrFormat)}
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return inputError{fmt.Errorf("--plot: %w", err)}
	}
	return nil
}
