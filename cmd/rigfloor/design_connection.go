package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/offline/design"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
)

func (f *designFlags) connection() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "connection {TYPE --od LENGTH --id LENGTH | FILE.yaml}",
		Short: "Give the make-up torque window of a rotary shouldered connection",
		Long: "Give the make-up torque window of a rotary shouldered connection, by five methods side by side.\n" +
			"A file can also describe a thread that is not in the catalog. Flags override it.",
		Example: `  rigfloor design connection NC50 --od "6-5/8 in" --id "3-1/4 in" --arm "4 ft"
  rigfloor design connection "6-5/8 REG" --od 203.2mm --id 71.4mm --service drill-collar --units metric
  rigfloor design connection configs/connection.yaml --plot windows.svg`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New(`name the connection type, such as NC50 or "4-1/2 IF", or a .yaml file`)
			}
			return nil
		},
	}
	for _, flag := range [][2]string{
		{"od", `outside diameter of the box, such as "6-5/8 in"`},
		{"id", `inside diameter of the pin, such as "82.6 mm"`},
		{"service", "tool-joint (the default) or drill-collar"},
		{"method", "how the window is set: rp7g (the default), field, goodman, stress or stated"},
		{"friction-factor", "of the thread compound, from 0.5 to 4; it multiplies every torque (default 1)"},
		{"grade", "of the steel: tool-joint (the default) or 4145H"},
		{"yield-strength", `of any other steel, such as "135 ksi"`},
		{"stress-low", "low share of yield; either chooses the stress method unless --method is given (default 40%)"},
		{"stress-high", "high share of yield for the stress method (default 60%)"},
		{"low", `the maker's minimum torque, such as "30000 ft-lbf"; it chooses the stated method unless --method is given`},
		{"high", "the maker's maximum torque"},
		{"arm", `of the tong, such as "4 ft", to give the line pull`},
		{"line-angle", `between the line and the arm (default "90 deg")`},
	} {
		cmd.Flags().String(flag[0], "", flag[1])
	}
	cmd.MarkFlagsMutuallyExclusive("grade", "yield-strength")
	return f.calculates(cmd, func(args []string) (*sheet.Sheet, plot.Figure, error) {
		// A type such as 4-1/2 IF is often typed without quotes.
		job, err := connectionJob(cmd, strings.Join(args, " "))
		if err != nil {
			return nil, plot.Figure{}, err
		}
		s, err := design.Connection(job)
		if err != nil {
			return nil, plot.Figure{}, err
		}
		return s, design.ConnectionFigure(job, f.System), nil
	})
}

// connectionJob reads the command line, and reports all that is wrong with it at once.
func connectionJob(cmd *cobra.Command, name string) (design.ConnectionJob, error) {
	var job design.ConnectionJob
	var grade string
	var unknown error
	if ext := strings.ToLower(filepath.Ext(name)); ext == ".yaml" || ext == ".yml" {
		file, err := tong.LoadConnection(name)
		if err != nil {
			return job, err
		}
		job = design.ConnectionJob{Joint: file.Joint, Practice: file.Practice, Arm: file.Arm, LineAngle: file.LineAngle}
		grade = file.Grade
	} else if job.Joint.Thread, unknown = connection.Lookup(name); unknown != nil {
		job.Joint.Thread.Name = name
	}
	errs := []error{applyConnectionFlags(cmd, &job)}
	given := cmd.Flags().Changed
	if grade != "" && !given("grade") && !given("yield-strength") {
		// The yield of the file's grade depends on the OD, which a flag may have changed.
		var err error
		job.Practice.YieldStrength, err = connection.GradeYield(grade, job.Joint.OD)
		errs = append(errs, err)
	}
	if given("line-angle") && !given("arm") && job.Arm == 0 {
		errs = append(errs, errors.New("--line-angle needs --arm"))
	}
	if given("low") != given("high") && (job.Practice.Low == 0 || job.Practice.High == 0) {
		errs = append(errs, errors.New("a stated window needs both --low and --high"))
	}
	if job.Practice.Method != connection.Stated {
		errs = append(errs, unknown)
		if job.Joint.OD == 0 && !given("od") {
			errs = append(errs, missingLength("od"))
		}
		if job.Joint.ID == 0 && !given("id") {
			errs = append(errs, missingLength("id"))
		}
	}
	return job, errors.Join(errs...)
}

func applyConnectionFlags(cmd *cobra.Command, job *design.ConnectionJob) error {
	j, p := &job.Joint, &job.Practice
	// Figures that only one method uses choose it, unless --method says otherwise.
	switch given := cmd.Flags().Changed; {
	case given("low") || given("high"):
		p.Method = connection.Stated
	case given("stress-low") || given("stress-high"):
		p.Method = connection.Stress
	}
	err := errors.Join(
		overrideWith(cmd, "od", aboveZero(config.Length.Parse), &j.OD),
		overrideWith(cmd, "id", aboveZero(config.Length.Parse), &j.ID),
		overrideWith(cmd, "service", connection.ParseService, &j.Service),
		overrideWith(cmd, "method", connection.ParseMethod, &p.Method),
		overrideWith(cmd, "friction-factor", aboveZero(config.Number.Parse), &p.FrictionFactor),
		overrideWith(cmd, "grade", func(s string) (units.Pressure, error) { return connection.GradeYield(s, j.OD) }, &p.YieldStrength),
		overrideWith(cmd, "yield-strength", aboveZero(config.Pressure.Parse), &p.YieldStrength),
		overrideWith(cmd, "stress-low", tong.ParseShare, &p.StressLow),
		overrideWith(cmd, "stress-high", tong.ParseShare, &p.StressHigh),
		overrideWith(cmd, "low", aboveZero(config.Torque.Parse), &p.Low),
		overrideWith(cmd, "high", aboveZero(config.Torque.Parse), &p.High),
		overrideWith(cmd, "arm", aboveZero(config.Length.Parse), &job.Arm),
		overrideWith(cmd, "line-angle", aboveZero(config.Angle.Parse), &job.LineAngle),
	)
	if err == nil && p.Low != 0 && p.High != 0 {
		_, err = p.StatedWindow()
	}
	return err
}

// overrideWith parses a flag into dst, if it was given.
func overrideWith[T any](cmd *cobra.Command, flag string, parse func(string) (T, error), dst *T) error {
	if !cmd.Flags().Changed(flag) {
		return nil
	}
	text := cmd.Flag(flag).Value.String()
	v, err := parse(text)
	if err != nil {
		return flagFault(flag, text, err)
	}
	*dst = v
	return nil
}

// aboveZero keeps a zero from passing for a default.
func aboveZero[Q ~float64](parse func(string) (Q, error)) func(string) (Q, error) {
	return func(s string) (Q, error) {
		q, err := parse(s)
		if err == nil && q <= 0 {
			err = fmt.Errorf("%q: must be above zero", s)
		}
		return q, err
	}
}

func requiredLength(flag, text string) (units.Length, error) {
	if text == "" {
		return 0, missingLength(flag)
	}
	length, err := config.Length.Parse(text)
	if err != nil {
		return 0, flagFault(flag, text, err)
	}
	return length, nil
}

func missingLength(flag string) error {
	return fmt.Errorf(`--%s is required: give a length with its unit, in quotes if it has a space`, flag)
}

func flagFault(flag, text string, err error) error {
	// The shell may have split the unit from its number.
	if _, notBare := units.ParseNumber(text); notBare == nil && strings.Contains(err.Error(), "needs a unit") {
		err = fmt.Errorf("%w, in quotes if there is a space", err)
	}
	return fmt.Errorf("--%s %w", flag, err)
}

func (f *designFlags) selection() *cobra.Command {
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
		if f.asJSON {
			return selection.List().WriteJSON(cmd.OutOrStdout(), f.System)
		}
		return f.print(cmd, selection.Sheet())
	}
	return cmd
}
