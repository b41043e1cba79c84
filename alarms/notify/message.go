package notify

import (
	"context"
	"strings"
	"time"
	"unicode"

	"rigfloor/alarms"
)

// Event is one transition of an alarm. Its JSON form is that of a webhook's body.
type Event struct {
	ID       string          `json:"id"`
	Time     time.Time       `json:"time"`
	Name     string          `json:"name"` // of the device or asset
	Alarm    string          `json:"alarm"`
	State    alarms.State    `json:"state"`
	Active   bool            `json:"active"`
	Priority alarms.Priority `json:"priority"`
	// Value and Limit are nil if the alarm has none.
	Value   *float64 `json:"value,omitempty"`
	Limit   *float64 `json:"limit,omitempty"`
	Unit    string   `json:"unit,omitempty"`
	Message string   `json:"message"`
	Action  string   `json:"action"`
	// Cause names the transition, such as raised or unshelved, and By whoever made it. Both are optional.
	Cause string `json:"event,omitempty"`
	By    string `json:"by,omitempty"`
	// A code names what Message or Action says in any language, and its values are a JSON object. All are optional.
	MessageCode   string `json:"message_code,omitempty"`
	MessageValues string `json:"message_values,omitempty"`
	ActionCode    string `json:"action_code,omitempty"`
	ActionValues  string `json:"action_values,omitempty"`
	// Occurrences counts those since the last acknowledgement, and OccurrenceID names the latest. Both are optional.
	Occurrences  int    `json:"occurrences,omitempty"`
	OccurrenceID string `json:"occurrence_id,omitempty"`
}

// Kind says why a receiver is told of an event.
type Kind string

// The kinds of notice. Test stands for no alarm, and only tries the receiver.
const (
	Raised    Kind = "raised"
	Escalated Kind = "escalated" // it is still unacknowledged
	Cleared   Kind = "cleared"
	Test      Kind = "test"
)

// Notice is one thing to tell.
type Notice struct {
	Kind Kind `json:"notice"`
	Event
}

// Message is what is sent at one time: one notice, or in a flood several, oldest first.
type Message struct {
	Site    string
	Notices []Notice
}

// Sender makes one attempt to deliver a message, and returns the receiver's
// answer in a few words. Neither answer nor error holds a secret. A Sender
// serves one goroutine at a time.
type Sender interface {
	Send(ctx context.Context, m Message) (answer string, err error)
}

// RefusalError is the error of a receiver that was reached, and said no.
type RefusalError struct {
	Reason string
	// Final means that the same message will never be taken, though others may.
	Final bool
}

// Error returns the reason.
func (r *RefusalError) Error() string { return r.Reason }

// BusyError is the error of a receiver that asks to be left alone for a time.
type BusyError struct {
	Reason string
	Wait   time.Duration
}

// Error returns the reason.
func (b *BusyError) Error() string { return b.Reason }

// lead returns the notice that matters most: the first of the highest
// priority, and a clearing only if there is nothing else.
func (m Message) lead() (lead Notice) {
	for i, n := range m.Notices {
		if i == 0 || n.urgency() > lead.urgency() {
			lead = n
		}
	}
	return lead
}

func (n Notice) urgency() alarms.Priority {
	if n.Kind == Cleared {
		return 0
	}
	return n.Priority
}

func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// maxReason is the most bytes that an error quotes, since a server's answer may be of any length.
const maxReason = 400

func brief(reason string) string {
	if len(reason) <= maxReason {
		return reason
	}
	return strings.ToValidUTF8(reason[:maxReason], "") + "…"
}
