// Package cardreport analyses card files with the daemon's code, and lays the
// results out as records, sheets and plots.
package cardreport

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/offline/cardfile"
)

// Report is what one file shows.
type Report struct {
	Path    string
	well    strokerecord.Well
	file    *cardfile.File
	strokes []stroke // at least one, in the file's order
}

type stroke struct {
	cardfile.Stroke
	strokerecord.Result
	number int // in the file, from 1
}

// Analyze reads and analyses a file. The well must have a model. If only some
// of the file's strokes are refused, it returns both a report and an error.
func Analyze(path string, well strokerecord.Well, o cardfile.Options, now time.Time) (*Report, error) {
	o.WellSpeed = well.Model.Well().Speed
	file, err := cardfile.Read(path, o)
	if err != nil {
		return nil, err
	}
	r := &Report{Path: path, well: well, file: file}
	var refused []error
	for i, s := range file.Strokes {
		result, err := strokerecord.Build(well, now, s.Card)
		switch {
		case err == nil:
			r.strokes = append(r.strokes, stroke{s, result, i + 1})
		case len(file.Strokes) == 1:
			return nil, fmt.Errorf("%s: %w", path, err)
		default:
			refused = append(refused, fmt.Errorf("%s: stroke %d: %w", path, i+1, err))
		}
	}
	if r.strokes == nil {
		return nil, refused[0]
	}
	return r, errors.Join(refused...)
}

// latest returns the stroke that the sheet and the plot show.
func (r *Report) latest() stroke {
	if r.file.Backward {
		return r.strokes[0]
	}
	return r.strokes[len(r.strokes)-1]
}

func (r *Report) title() string {
	if n := len(r.file.Strokes); n > 1 {
		return fmt.Sprintf("%s, stroke %d of %d", r.Path, r.latest().number, n)
	}
	return r.Path
}

func (r *Report) warnings(s stroke) []string {
	return slices.Concat(r.file.Warnings, s.Analysis.Warnings)
}

// diagnosis returns the class in plain words.
func (s stroke) diagnosis() string {
	if s.Analysis.Pump == nil {
		return "unknown"
	}
	return strings.ReplaceAll(s.Analysis.Pump.Diagnosis.String(), "_", " ")
}

// missing returns the keys of the well file that some result needs.
func (r *Report) missing(s stroke) []string {
	keys := slices.Clone(s.Analysis.Missing)
	if r.well.Model.Well().TubingPressure == nil && !slices.Contains(keys, "tubing.pressure") {
		keys = append(keys, "tubing.pressure")
	}
	return keys
}
