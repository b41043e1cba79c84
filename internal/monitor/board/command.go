package board

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"rigfloor/alarms"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// Verb is something that an operator can do to an alarm.
type Verb string

// Verbs.
const (
	Ack          Verb = "ack"
	Shelve       Verb = "shelve"
	Unshelve     Verb = "unshelve"
	OutOfService Verb = "out-of-service"
	InService    Verb = "in-service"
)

// events names each verb in the journal.
var events = map[Verb]string{
	Ack: "acknowledged", Shelve: "shelved", Unshelve: "unshelved", OutOfService: "out_of_service", InService: "in_service",
}

// OperatorEvent reports whether a person brings the journal's event about. A
// signature does not tell, since later events carry it too.
func OperatorEvent(event string) bool {
	return slices.Contains(slices.Collect(maps.Values(events)), event)
}

// Why a command is refused.
var (
	ErrNoAlarm    = errors.New("no such alarm")
	ErrBadCommand = errors.New("bad command")
	ErrWrongState = errors.New("not possible now")
)

const (
	maxBy     = 100
	maxReason = 500
)

// Command is an operator's action, as it was sent.
type Command struct {
	Key
	Verb       Verb
	By, Reason string
	Duration   string // of a shelving, such as "2h"
}

// Do carries out and journals a command, and returns the alarm's state. One
// that is already carried out changes nothing, so that it is safe to repeat.
// Tick must have been called for now.
func (b *Board) Do(now time.Time, c Command) (state *record.Record, changed bool, err error) {
	c.By, c.Reason = strings.TrimSpace(c.By), strings.TrimSpace(c.Reason)
	p, err := b.find(c.Key)
	if err == nil {
		err = c.check()
	}
	if err != nil {
		return nil, false, err
	}
	switch c.Verb {
	case Ack:
		changed = p.alarm.Acknowledge()
	case Shelve:
		changed, err = p.shelve(now, c.Duration)
	case Unshelve:
		changed = p.alarm.Unshelve()
	case OutOfService, InService:
		changed = p.alarm.SetOutOfService(c.Verb == OutOfService)
	}
	if !changed {
		return p.record(), false, err
	}
	p.signed = Signature{c.By, c.Reason}
	return p.publish(now, events[c.Verb]), true, nil
}

func (b *Board) find(k Key) (*Point, error) {
	if p := b.points[k]; p != nil {
		return p, nil
	}
	var names, own []string
	for _, p := range b.sorted() {
		names = append(names, p.spec.Name)
		if p.spec.Name == k.Name {
			own = append(own, p.spec.Alarm)
		}
	}
	if len(own) > 0 {
		return nil, fmt.Errorf("%w: %s has no %.64q; it has %s", ErrNoAlarm, k.Name, k.Alarm, strings.Join(own, ", "))
	}
	return nil, fmt.Errorf("%w: nothing is named %.64q; the names are %s", ErrNoAlarm, k.Name, strings.Join(slices.Compact(names), ", "))
}

func (c Command) check() error {
	switch {
	case events[c.Verb] == "":
		return bad("%.64q is not one of ack, shelve, unshelve, out-of-service and in-service", c.Verb)
	case c.By == "" || !oneLine(c.By, maxBy):
		return bad(`"by" must name who acts, in one line of at most %d characters`, maxBy)
	case !oneLine(c.Reason, maxReason):
		return bad(`"reason" must be one line of at most %d characters`, maxReason)
	case c.Reason == "" && (c.Verb == Shelve || c.Verb == OutOfService):
		return bad(`%s needs a "reason", for whoever comes next`, c.Verb)
	}
	return nil
}

func oneLine(s string, most int) bool {
	return utf8.RuneCountInString(s) <= most && !strings.ContainsFunc(s, unicode.IsControl)
}

func bad(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBadCommand, fmt.Sprintf(format, args...))
}

// Signature says who acted on an alarm, and why.
type Signature struct {
	By     string `json:"by,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// byOperator reports whether only an operator can bring a state about.
func byOperator(s alarms.State) bool {
	return s == alarms.Acknowledged || s == alarms.Shelved || s == alarms.OutOfService
}

func (p *Point) shelve(now time.Time, duration string) (bool, error) {
	d, err := config.Duration.Parse(strings.TrimSpace(duration))
	if most := p.board.MaxShelve; err != nil || d < time.Second || d > most {
		return false, bad(`"duration" must be a time with its unit, from 1s to %s (max_shelve in the site file); for longer, take the alarm out of service`, Span(most))
	}
	if !p.alarm.Shelve(now.Round(0).Add(d)) {
		return false, fmt.Errorf("%w: the alarm is out of service; return it to service first", ErrWrongState)
	}
	p.shelf = shelf{left: d}
	return true, nil
}
