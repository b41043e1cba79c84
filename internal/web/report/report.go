// Package report makes the make-up report and the daily well report from the
// local store, as printable HTML or as CSV.
package report

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// Source is where reports come from.
type Source struct {
	Store  *store.Store
	Site   *config.Site // nil if only the data folder is known
	Assets []monitor.Asset
}

// Request is what a person asked for, as typed. An empty field has a default.
type Request struct {
	Name     string
	From, To string // of a make-up report
	Day      string // of a well report
	Zone     string
	Units    string
	Format   string
	Now      time.Time
}

// The content types of a Document.
const (
	HTML = "text/html; charset=utf-8"
	CSV  = "text/csv; charset=utf-8"
)

// Document is a report that is ready to be written.
type Document struct {
	FileName, ContentType string
	Write                 func(io.Writer) error
}

// BadRequest is an error that the person cures by asking differently.
type BadRequest struct {
	Message string
	NoAsset bool
}

func (e BadRequest) Error() string { return e.Message }

func badRequest(format string, args ...any) error {
	return BadRequest{Message: fmt.Sprintf(format, args...)}
}

// job is what both reports know. Templates see its exported names.
type job struct {
	Period
	Title, Site, Name string
	Now               time.Time
	Notes             []string // what is missing, and why
	store             *store.Store
	system            units.System
	csv               bool
}

func (s Source) start(ctx context.Context, q Request, kind record.Kind, p Period) (*job, error) {
	j := &job{Period: p, Name: q.Name, Now: q.Now, store: s.Store}
	switch strings.ToLower(q.Format) {
	case "", "html":
	case "csv":
		j.csv = true
	default:
		return nil, badRequest("format %q: write html or csv", q.Format)
	}
	if s.Site != nil {
		j.Site, j.system = s.Site.Name, s.Site.Units
	}
	var err error
	if q.Units != "" {
		if j.system, err = units.ParseSystem(q.Units); err != nil {
			return nil, badRequest("units: %v", err)
		}
	} else if s.Site == nil {
		if j.system, err = latestSystem(ctx, s.Store, kind); err != nil {
			return nil, err
		}
	}
	if j.To.After(j.Now) {
		j.note("The period is not over: this report runs to %s.", j.Stamp(j.Now))
	}
	return j, nil
}

// latestSystem returns the units that the site last ran in.
func latestSystem(ctx context.Context, s *store.Store, kind record.Kind) (units.System, error) {
	last, err := s.History(ctx, store.Query{Kind: kind, Limit: 1, Newest: true})
	if len(last) > 0 && slices.ContainsFunc(last[0].Fields, func(f record.Field) bool {
		return strings.HasSuffix(f.Key, units.KNm.Suffix()) || strings.HasSuffix(f.Key, units.KN.Suffix())
	}) {
		return units.Metric, err
	}
	return units.Oilfield, err
}

// assets returns the named asset, or with no name all of them. One that has left
// the site file still has its records.
func (s Source) assets(ctx context.Context, kind record.Kind, what, name string, configured []string) ([]string, error) {
	if slices.Contains(configured, name) {
		return []string{name}, nil
	}
	stored, err := s.Store.Names(ctx, kind)
	all := slices.Compact(slices.Sorted(slices.Values(append(stored, configured...))))
	switch {
	case err != nil || name == "":
		return all, err
	case slices.Contains(all, name):
		return []string{name}, nil
	case len(all) == 0:
		return nil, BadRequest{fmt.Sprintf("no %s is named %q: the store has records of none", what, name), true}
	}
	return nil, BadRequest{fmt.Sprintf("no %s is named %q: choose from %s", what, name, strings.Join(all, ", ")), true}
}

func (j *job) note(format string, args ...any) {
	j.Notes = append(j.Notes, fmt.Sprintf(format, args...))
}

// noteRetention says so if records of the period may have been removed.
func (j *job) noteRetention(ctx context.Context, class record.Class, what string) error {
	const cure = "Raise store.keep or store.max_size to keep more."
	oldest, removed, err := j.store.Oldest(ctx, class)
	switch {
	case err != nil || !removed:
	case oldest.IsZero():
		j.note("The store has already removed all its %s. %s", what, cure)
	case oldest.After(j.From):
		j.note("The store has already removed %s from before %s, so any of this period before then are missing. %s", what, j.Stamp(oldest), cure)
	}
	return err
}

// scan visits the report's records of a kind, from a time to the period's end.
func (j *job) scan(ctx context.Context, kind record.Kind, from time.Time, visit func(*record.Record) error) error {
	damaged, err := j.store.Scan(ctx, kind, j.Name, from, j.To, visit)
	if damaged > 0 {
		j.note("%d damaged %s records are left out.", damaged, kind)
	}
	return err
}

func (j *job) document(stem string, html, csv func(io.Writer) error) *Document {
	if j.csv {
		return &Document{stem + ".csv", CSV, csv}
	}
	return &Document{stem + ".html", HTML, html}
}
