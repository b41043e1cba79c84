package board

import (
	"math"
	"strconv"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

// account is what is said of one occurrence. Its parts always agree, whatever
// has become of the alarm's limit since. Value and Limit are in base units.
type account struct {
	Value   *float64       `json:"value,omitempty"`
	Limit   *float64       `json:"limit,omitempty"`
	Message string         `json:"message,omitempty"`
	Coded   language.Coded `json:"coded,omitzero"` // of the message
}

// tally is the occurrences that one acknowledgement answers.
type tally struct {
	account // of the latest
	// Earlier is the worst of those before the latest.
	Earlier      account `json:"earlier,omitzero"`
	Occurrences  int     `json:"occurrences,omitempty"`
	OccurrenceID string  `json:"occurrence_id,omitempty"`
}

// occur counts a new occurrence. If those before it were still owed an
// acknowledgement, it joins them.
func (p *Point) occur(value float64, owed bool) {
	next := tally{account: p.describe(value, p.spec.Limit), Occurrences: 1, OccurrenceID: record.NewID()}
	if owed {
		next.Earlier, next.Occurrences = p.worst(), p.tally.Occurrences+1
	}
	p.tally, p.peak = next, value
}

// conclude gives the latest occurrence its peak, since the value that crossed
// would make a gross event look marginal.
func (p *Point) conclude() {
	if v := p.tally.Value; v != nil && p.severity(p.peak) > p.severity(*v) {
		p.tally.account = p.describe(p.peak, p.tally.Limit)
	}
}

// worst returns the occurrence that went furthest past its limit, or else the latest.
func (p *Point) worst() account {
	a, b := p.tally.Earlier, p.tally.account
	if a.Value == nil || a.Limit == nil || b.Value == nil || b.Limit == nil {
		return b
	}
	pastA, pastB := p.severity(*a.Value)-p.severity(*a.Limit), p.severity(*b.Value)-p.severity(*b.Limit)
	if *a.Limit != 0 && *b.Limit != 0 {
		// As a share of the limit, since the same excess harms light pipe more than heavy.
		pastA, pastB = pastA/math.Abs(*a.Limit), pastB/math.Abs(*b.Limit)
	}
	if pastA > pastB {
		return a
	}
	return b
}

// message tells of the worst occurrence. If that is not the latest it says so,
// or whoever is told of a new occurrence would take an old figure for it.
func (p *Point) message() phrase.Text {
	worst, latest := p.worst(), p.tally.account
	if worst.Value == latest.Value {
		return worst.text()
	}
	value, limit := apart(*latest.Value, *latest.Limit, p.spec.Unit, p.spec.EitherSign)
	return phrase.Say("worst_of", "{message} The latest of {count} was {value}, against {limit}.").With("message", worst.text()).
		With("count", phrase.Raw(strconv.Itoa(p.tally.Occurrences))).With("value", phrase.Raw(value)).With("limit", phrase.Raw(limit))
}

// outdated reports whether an occurrence was held against another limit than the present one.
func (p *Point) outdated(a account) bool {
	return a.Limit != nil && p.spec.Limit != nil && *a.Limit != *p.spec.Limit
}

// retire drops what was said under another limit once it has been dealt with,
// so that an idle alarm shows the limit in force. It reports whether it did.
func (p *Point) retire() bool {
	if m := p.alarm.Memory(); m.Active() || m.Unacknowledged || !p.outdated(p.worst()) {
		return false
	}
	p.tally = tally{OccurrenceID: p.tally.OccurrenceID}
	return true
}

func (p *Point) describe(value float64, limit *float64) account {
	a, o := account{Limit: limit}, Occurrence{message: p.spec.Message}
	switch measured := !math.IsNaN(value); {
	case measured && limit != nil:
		a.Value = &value
		o.Value, o.Limit = apart(value, *limit, p.spec.Unit, p.spec.EitherSign)
	case measured:
		a.Value, o.Value = &value, Quantity(value, p.spec.Unit)
	case limit != nil:
		o.Limit = Quantity(*limit, p.spec.Unit)
	}
	message := o.Say(o.message)
	if p.spec.words != nil {
		message = p.spec.words(o)
	}
	a.Message, a.Coded = message.String(), language.CodeOf(message)
	return a
}

func (a account) text() phrase.Text { return a.Coded.Text(a.Message) }
