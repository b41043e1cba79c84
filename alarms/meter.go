package alarms

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// Meter is Measure for a history that is too long to hold. Its memory grows
// with the number of tags and floods, and with the alarms of any 10 minutes.
type Meter struct {
	from, to time.Time
	alarms   int
	rate     window
	tags     map[string]*tagLoad
	since    map[string]time.Time // of those that stand

	floods   []Flood
	recent   window // like rate, but no alarm belongs to two floods
	flooding bool
}

type tagLoad struct {
	alarms  int
	chatter window
}

// window slides over sorted times: fixed intervals would halve a burst that straddles two.
type window struct {
	times []time.Time
	most  int
}

func (w *window) add(t time.Time, length time.Duration) {
	for len(w.times) > 0 && t.Sub(w.times[0]) >= length {
		w.times = w.times[1:]
	}
	w.times = append(w.times, t)
	w.most = max(w.most, len(w.times))
}

// NewMeter returns a meter of the period from from up to, but not including, to.
func NewMeter(from, to time.Time) *Meter {
	return &Meter{from: from, to: to, tags: map[string]*tagLoad{}, since: map[string]time.Time{}}
}

// Add takes the next event in the order of time. One from before the period
// counts only towards Stale, and need be in order only within its tag. One
// from after the period is ignored.
func (m *Meter) Add(e Event) {
	if !e.Time.Before(m.to) {
		return
	}
	if e.State != Unacknowledged && e.State != Acknowledged {
		delete(m.since, e.Tag)
	} else if _, standing := m.since[e.Tag]; !standing {
		m.since[e.Tag] = e.Time
	}
	if e.State != Unacknowledged || e.Time.Before(m.from) {
		return
	}
	load := m.tags[e.Tag]
	if load == nil {
		load = &tagLoad{}
		m.tags[e.Tag] = load
	}
	m.alarms++
	load.alarms++
	m.rate.add(e.Time, rateWindow)
	load.chatter.add(e.Time, chatterWindow)
	m.watchFlood(e.Time)
}

func (m *Meter) watchFlood(t time.Time) {
	m.recent.add(t, rateWindow)
	before := len(m.recent.times) - 1 // the rate is lowest just before an alarm
	switch {
	case m.flooding && before >= floodEndBelow:
		f := &m.floods[len(m.floods)-1]
		f.End, f.Alarms = t, f.Alarms+1
	case m.flooding:
		m.recent.times, m.flooding = m.recent.times[before:], false
	case before >= floodAbove:
		m.floods, m.flooding = append(m.floods, Flood{m.recent.times[0], t, before + 1}), true
	}
}

// Performance returns the figures of the events so far.
func (m *Meter) Performance() Performance {
	if !m.to.After(m.from) {
		return Performance{}
	}
	p := Performance{
		Alarms: m.alarms, Per10Min: float64(m.alarms) * float64(rateWindow) / float64(m.to.Sub(m.from)),
		Peak10Min: m.rate.most, Floods: slices.Clone(m.floods), Stale: m.stale(),
	}
	for _, tag := range slices.Sorted(maps.Keys(m.tags)) {
		load := m.tags[tag]
		p.Frequent = append(p.Frequent, Tally{tag, load.alarms})
		if load.chatter.most >= chatterCount {
			p.Chattering = append(p.Chattering, Tally{tag, load.chatter.most})
		}
	}
	mostFirst := func(a, b Tally) int { return cmp.Compare(b.Count, a.Count) }
	slices.SortStableFunc(p.Chattering, mostFirst)
	slices.SortStableFunc(p.Frequent, mostFirst)
	p.Frequent = p.Frequent[:min(len(p.Frequent), topCount)]
	return p
}

func (m *Meter) stale() (all []Standing) {
	for tag, t := range m.since {
		if m.to.Sub(t) > staleAfter {
			all = append(all, Standing{tag, t})
		}
	}
	slices.SortFunc(all, func(a, b Standing) int { return cmp.Or(a.Since.Compare(b.Since), cmp.Compare(a.Tag, b.Tag)) })
	return all
}
