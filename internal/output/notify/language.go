package notify

import (
	"context"
	"slices"
	"strings"

	"rigfloor/alarms/notify"
	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

var testLabel = phrase.Say("notice_test_label", "test")

// wordsIn returns the words around an event, or nil for English.
func wordsIn(l language.Language) *notify.Words {
	if l == "" || l == language.English {
		return nil
	}
	term := func(value string) string { return l.Say(phrase.Term(value)) }
	// Each blank is filled with itself, for the sender to fill.
	return &notify.Words{
		Low: term("low"), Medium: term("medium"), High: term("high"), Critical: term("critical"),
		Unacknowledged: term("unacknowledged"), Cleared: term("cleared"),
		Test:     l.Say(testLabel),
		More:     l.Say(phrase.Say("notice_more", "and {count} more", "{count}")),
		Unlisted: l.Say(phrase.Say("notice_unlisted", "And {count} more; see the alarm list.", "{count}")),
		Action:   l.Say(phrase.Say("notice_action", "What to do: {action}", "{action}")),
		At:       l.Say(phrase.Say("notice_at", "At {time} UTC", "{time}")),
		Alarm:    func(e notify.Event) string { return alarmIn(l, e) },
	}
}

// alarmIn gives an alarm's title, and then its name, which commands and mail rules go by.
func alarmIn(l language.Language, e notify.Event) string {
	title := func(name string) string { return l.Say(phrase.Restore("alarm."+name, "", nil)) }
	if e.Alarm == testLabel.String() {
		return l.Say(testLabel)
	}
	own := e.Alarm
	if strings.HasPrefix(e.Name, record.BusName("")) {
		own = record.BusName(own)
	}
	if t := title(own); t != "" {
		return t + " (" + e.Alarm + ")"
	}
	if i := strings.LastIndex(e.Alarm, "_"); i > 0 && title(e.Alarm[i:]) != "" { // of a channel or a destination
		return e.Alarm[:i] + " " + title(e.Alarm[i:]) + " (" + e.Alarm + ")"
	}
	return e.Alarm
}

// translator says each event's own message and action in a language, as it is sent.
type translator struct {
	notify.Sender
	into language.Language
}

func (t translator) Send(ctx context.Context, m notify.Message) (string, error) {
	say := func(english, code, values string) string {
		return t.into.Say(language.Coded{Code: code, Values: []byte(values)}.Text(english))
	}
	m.Notices = slices.Clone(m.Notices)
	for i := range m.Notices {
		n := &m.Notices[i]
		n.Message, n.Action = say(n.Message, n.MessageCode, n.MessageValues), say(n.Action, n.ActionCode, n.ActionValues)
	}
	return t.Sender.Send(ctx, m)
}
