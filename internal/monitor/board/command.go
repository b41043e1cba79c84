package board

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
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
	// OccurrenceID, if set, holds an acknowledgement to that occurrence.
	OccurrenceID string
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
		changed, err = p.acknowledge(strings.TrimSpace(c.OccurrenceID))
	case Shelve:
		changed, err = p.shelve(now, c.Duration)
	case Unshelve:
		changed = p.operate(p.alarm.Unshelve)
	case OutOfService, InService:
		changed = p.operate(func() bool { return p.alarm.SetOutOfService(c.Verb == OutOfService) })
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
		return nil, phrase.Say("no_alarm", "{name} has no {alarm}; it has {alarms}", k.Name, language.Quote(k.Alarm), strings.Join(own, ", ")).Under(ErrNoAlarm)
	}
	return nil, phrase.Say("no_alarm_name", "nothing is named {name}; the names are {names}", language.Quote(k.Name), strings.Join(slices.Compact(names), ", ")).Under(ErrNoAlarm)
}

func (c Command) check() error {
	switch {
	case events[c.Verb] == "":
		return phrase.Say("bad_verb", "{verb} is not one of ack, shelve, unshelve, out-of-service and in-service", language.Quote(string(c.Verb))).Under(ErrBadCommand)
	case c.By == "" || !oneLine(c.By, maxBy):
		return phrase.Say("bad_by", `"by" must name who acts, in one line of at most {most} characters`, strconv.Itoa(maxBy)).Under(ErrBadCommand)
	case !oneLine(c.Reason, maxReason):
		return phrase.Say("bad_reason", `"reason" must be one line of at most {most} characters`, strconv.Itoa(maxReason)).Under(ErrBadCommand)
	case c.Reason == "" && (c.Verb == Shelve || c.Verb == OutOfService):
		return phrase.Say("no_reason", `{verb} needs a "reason", for whoever comes next`, string(c.Verb)).Under(ErrBadCommand)
	}
	return nil
}

func oneLine(s string, most int) bool {
	return utf8.RuneCountInString(s) <= most && !strings.ContainsFunc(s, unicode.IsControl)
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

func (p *Point) acknowledge(occurrence string) (bool, error) {
	if occurrence != "" && occurrence != p.tally.OccurrenceID {
		return false, phrase.Say("newer_occurrence", "the alarm has come again since that occurrence; read it again, then acknowledge it").Under(ErrWrongState)
	}
	return p.alarm.Acknowledge(), nil
}

func (p *Point) shelve(now time.Time, duration string) (bool, error) {
	d, err := config.Duration.Parse(strings.TrimSpace(duration))
	if most := p.board.MaxShelve; err != nil || d < time.Second || d > most {
		return false, phrase.Say("bad_shelving", `"duration" must be a time with its unit, from 1s to {most} (max_shelve in the site file); for longer, take the alarm out of service`,
			Span(most)).Under(ErrBadCommand)
	}
	if !p.alarm.Shelve(now.Round(0).Add(d)) {
		return false, phrase.Say("shelving_out_of_service", "the alarm is out of service; return it to service first").Under(ErrWrongState)
	}
	p.shelf = shelf{left: d}
	return true, nil
}
