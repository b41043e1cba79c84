package notify

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"rigfloor/alarms"
)

// Words are what a sender puts around an event's own message and action, which
// the caller translates. Each that is left empty is English.
type Words struct {
	// These label a notice, in capitals.
	Low, Medium, High, Critical, Unacknowledged, Cleared, Test string
	// More ends the title of several notices, as in "and {count} more".
	More string
	// Unlisted ends a long list, as in "And {count} more; see the alarm list."
	Unlisted string
	// Action is as in "What to do: {action}", and At as in "At {time} UTC".
	Action, At string
	// Alarm names an event's alarm. The default is Event.Alarm.
	Alarm func(Event) string
}

// worded is a message with the words to say it in.
type worded struct {
	Message
	words Words
}

// in takes nil for English.
func (m Message) in(w *Words) worded { return worded{m, *cmp.Or(w, &Words{})} }

// maxListed keeps a flood's text short enough to read on a phone.
const maxListed = 12

func (w Words) label(n Notice) string {
	label := n.Priority.String()
	label = cmp.Or(map[alarms.Priority]string{alarms.Low: w.Low, alarms.Medium: w.Medium, alarms.High: w.High, alarms.Critical: w.Critical}[n.Priority], label)
	switch n.Kind {
	case Cleared:
		label = cmp.Or(w.Cleared, "cleared")
	case Test:
		label = cmp.Or(w.Test, "test")
	case Escalated:
		label += ", " + cmp.Or(w.Unacknowledged, "unacknowledged")
	}
	return strings.ToUpper(label)
}

func (w Words) alarm(e Event) string {
	if w.Alarm == nil {
		return e.Name + " " + e.Alarm
	}
	return e.Name + " " + w.Alarm(e)
}

func fill(template, english, blank, value string) string {
	return strings.Replace(cmp.Or(template, english), blank, value, 1)
}

// title is one line, so that it is safe in a header.
func (m worded) title() string {
	n, w := m.lead(), m.words
	title := fmt.Sprintf("[%s] %s: %s", w.label(n), m.Site, w.alarm(n.Event))
	if more := len(m.Notices) - 1; more > 0 {
		title += ", " + fill(w.More, "and {count} more", "{count}", strconv.Itoa(more))
	}
	return oneLine(title)
}

func (m worded) text() string {
	lead, w := m.lead(), m.words
	lines := []string{lead.Message}
	if lead.Kind != Cleared && lead.Action != "" {
		lines = append(lines, fill(w.Action, "What to do: {action}", "{action}", lead.Action))
	}
	lines = append(lines, fill(w.At, "At {time} UTC", "{time}", lead.Time.UTC().Format(time.DateTime)))
	if len(m.Notices) > 1 {
		lines = append(lines, "")
		for _, n := range m.Notices[:min(len(m.Notices), maxListed)] {
			lines = append(lines, fmt.Sprintf("%s [%s] %s: %s", n.Time.UTC().Format(time.TimeOnly), w.label(n), w.alarm(n.Event), n.Message))
		}
	}
	if more := len(m.Notices) - maxListed; more > 0 {
		lines = append(lines, fill(w.Unlisted, "And {count} more; see the alarm list.", "{count}", strconv.Itoa(more)))
	}
	return strings.Join(lines, "\n")
}
