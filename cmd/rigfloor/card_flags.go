package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"rigfloor/engine/units"
	"rigfloor/internal/offline/cardfile"
	"rigfloor/internal/offline/plot"
)

// cardFileFlags adds the flags that say what a card file does not.
func cardFileFlags(cmd *cobra.Command, o *cardfile.Options) {
	f := cmd.Flags()
	f.Func("position-unit", "the position's `UNIT`, such as in or m, where the header has none", unitSetter(&o.PositionUnit, units.OfLength))
	f.Func("load-unit", "the load's `UNIT`, such as lbf or kN, where the header has none", unitSetter(&o.LoadUnit, units.OfForce))
	f.Func("time-unit", "the time's `UNIT`, s, ms or min, where the header has none", func(s string) (err error) {
		o.TimeUnit, err = cardfile.ParseTimeUnit(s)
		return err
	})
	f.StringVar(&o.PositionColumn, "position-column", "", "the position's `COLUMN`, by header or by number from 1")
	f.StringVar(&o.LoadColumn, "load-column", "", "the load's `COLUMN`, by header or by number from 1")
	f.BoolVar(&o.PositionDown, "position-down", false, "the position grows as the rod falls")
	f.Func("speed", "the `SPEED` of files with no time column, such as \"6.5 spm\" (default: the well file's)", func(s string) (err error) {
		if _, bare := units.ParseNumber(s); bare == nil {
			s += " spm" // the only unit there is
		}
		if o.Speed, err = units.ParseSpeed(s); err != nil {
			return err
		}
		return cardfile.CheckSpeed(o.Speed)
	})
	f.Func("order", "the rows' `ORDER` in time: auto, forward or backward (default auto)", func(s string) error {
		order, ok := map[string]cardfile.Order{"auto": cardfile.Detect, "forward": cardfile.Forward, "backward": cardfile.Backward}[strings.ToLower(s)]
		if o.Order = order; !ok {
			return errors.New("give auto, forward or backward")
		}
		return nil
	})
}

func unitSetter(u *units.Unit, d units.Dimension) func(string) error {
	return func(s string) (err error) {
		if *u, err = units.Lookup(s); err == nil && u.Dimension() != d {
			return fmt.Errorf("give a unit of %s", d)
		}
		return err
	}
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
