package report

import (
	"context"
	"slices"
	"strconv"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// overlap is how much earlier than one tong's joint another's may start, and yet be recorded after it.
const overlap = 30 * time.Minute

// listJoints returns the period's joints in the order that they were made, whatever the clock did.
func (j *job) listJoints(ctx context.Context) ([]store.Entry, error) {
	q := store.Query{Kind: record.Makeup, Name: j.Name, From: j.From, To: j.To}
	// A clock that was set back leaves joints with times still to come, which a report up to now must hold.
	if !j.To.Before(j.Now) {
		q.To = time.Time{}
	}
	all, err := j.store.Entries(ctx, q)
	if err != nil {
		return nil, err
	}
	all = j.dropOlder(all)
	var joints []store.Entry
	ahead, strays := 0, 0
	for _, e := range all {
		switch {
		case !e.Time.Before(j.From) && (q.To.IsZero() || e.Time.Before(q.To)):
			if joints = append(joints, e); e.Time.After(j.Now) {
				ahead++
				j.until = later(j.until, e.Time.Add(overlap))
			}
		case e.Time.Before(j.From.Add(-overlap)), e.Time.After(j.To.Add(overlap)):
			strays++
		}
	}
	if number := sortBetweenSettings(joints); number > 0 {
		j.note(phrase.Say("report_clock_back", "The clock was set back before joint {number}. Joints are numbered in the order that they were made.", strconv.Itoa(number)))
	}
	if ahead > 0 {
		j.note(phrase.Say("report_joints_ahead", "Joints whose times are still to come, as the clock has been set back since, are included: {count}.", strconv.Itoa(ahead)))
	}
	if strays > 0 {
		j.note(phrase.Say("report_joints_astray", "Joints made among these have times outside the period, as the clock was set, and are left out: {count}. Widen the period to list them.", strconv.Itoa(strays)))
	}
	return joints, nil
}

// dropOlder drops leading joints that were made before the period, under a clock that ran far ahead.
func (j *job) dropOlder(all []store.Entry) []store.Entry {
	start := 0
	for i, e := range all {
		if e.Time.Before(j.From) {
			start = i + 1
		} else if e.Time.Before(j.To) {
			break
		}
	}
	return all[start:]
}

// sortBetweenSettings sorts by time each run of joints in which the clock did
// not go back. It returns the number of the first joint after it did, or zero.
func sortBetweenSettings(joints []store.Entry) (number int) {
	byTime := func(a, b store.Entry) int { return a.Time.Compare(b.Time) }
	start, latest, last := 0, time.Time{}, map[string]time.Time{}
	for i, e := range joints {
		if e.Time.Before(last[e.Name]) || e.Time.Add(overlap).Before(latest) {
			slices.SortStableFunc(joints[start:i], byTime)
			start, latest = i, time.Time{}
			clear(last)
			if number == 0 {
				number = i + 1
			}
		}
		last[e.Name], latest = e.Time, later(latest, e.Time)
	}
	slices.SortStableFunc(joints[start:], byTime)
	return number
}
