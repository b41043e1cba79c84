// Package report makes the make-up report and the daily well report from the
// local store, as printable HTML or as CSV.
package report

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/text/language"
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
	Language string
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
	Why     phrase.Text
	NoAsset bool
}

func (e BadRequest) Error() string { return e.Why.String() }

// Unwrap gives the reason, with its code.
func (e BadRequest) Unwrap() error { return e.Why }

func badRequest(why error) error { return BadRequest{Why: phrase.Of(why)} }

// job is what both reports know. Templates see its exported names.
type job struct {
	Period
	Title      phrase.Text
	Site, Name string
	Now        time.Time
	Notes      []string // what is missing, and why
	store      *store.Store
	system     units.System
	csv        bool
	lang       language.Language
	until      time.Time // the period's end, or later where the clock was set back
}

func (s Source) start(ctx context.Context, q Request, kind record.Kind, p Period) (*job, error) {
	j := &job{Period: p, Name: q.Name, Now: q.Now, store: s.Store, until: p.To}
	var err error
	if j.lang, err = language.Parse(q.Language); err != nil {
		return nil, badRequest(err)
	}
	switch strings.ToLower(q.Format) {
	case "", "html":
	case "csv":
		j.csv = true
	default:
		return nil, badRequest(phrase.Say("report_bad_format", "format {format}: write html or csv", language.Quote(q.Format)))
	}
	if s.Site != nil {
		j.Site, j.system = s.Site.Name, s.Site.Units
	}
	if q.Units != "" {
		if j.system, err = units.ParseSystem(q.Units); err != nil {
			return nil, badRequest(phrase.Say("report_bad_units", "units: {units} is not a system of units: write oilfield or metric", language.Quote(q.Units)))
		}
	} else if s.Site == nil {
		if j.system, err = latestSystem(ctx, s.Store, kind); err != nil {
			return nil, err
		}
	}
	if j.To.After(j.Now) {
		j.note(phrase.Say("report_not_over", "The period is not over: this report runs to {time}.", j.Stamp(j.Now)))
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
func (s Source) assets(ctx context.Context, kind record.Kind, what phrase.Text, name string, configured []string) ([]string, error) {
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
		return nil, BadRequest{phrase.Say("report_no_records", "no {kind} is named {name}: the store has records of none").
			With("kind", what).With("name", phrase.Raw(language.Quote(name))), true}
	}
	return nil, BadRequest{phrase.Say("report_no_asset", "no {kind} is named {name}: choose from {names}").
		With("kind", what).With("name", phrase.Raw(language.Quote(name))).With("names", phrase.Raw(strings.Join(all, ", "))), true}
}

func (j *job) note(text phrase.Text) { j.Notes = append(j.Notes, j.lang.Say(text)) }

// noteRetention says so if records of the period may have been removed.
func (j *job) noteRetention(ctx context.Context, class record.Class, what phrase.Text) error {
	oldest, removed, err := j.store.Oldest(ctx, class)
	switch {
	case err != nil || !removed:
	case oldest.IsZero():
		j.note(phrase.Say("report_all_removed", "The store has already removed all its {what}. Raise store.keep or store.max_size to keep more.").With("what", what))
	case oldest.After(j.From):
		j.note(phrase.Say("report_some_removed", "The store has already removed {what} from before {time}, so any of this period before then are missing. Raise store.keep or store.max_size to keep more.").
			With("what", what).With("time", phrase.Raw(j.Stamp(oldest))))
	}
	return err
}

// scan visits the report's records of a kind, from a time to the period's end.
func (j *job) scan(ctx context.Context, kind record.Kind, from time.Time, visit func(*record.Record) error) error {
	damaged, err := j.store.Scan(ctx, kind, j.Name, from, j.until, visit)
	j.noteDamage(kind, damaged)
	return err
}

func (j *job) noteDamage(kind record.Kind, count int) {
	if count > 0 {
		j.note(phrase.Say("report_damaged", "{count} damaged {kind} records are left out.", strconv.Itoa(count)).With("kind", label("kind_", kind.String())))
	}
}

func (j *job) document(stem string, html, csv func(io.Writer) error) *Document {
	if j.csv {
		return &Document{stem + ".csv", CSV, csv}
	}
	return &Document{stem + ".html", HTML, html}
}
