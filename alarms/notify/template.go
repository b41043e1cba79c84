package notify

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"text/template"
	"time"

	"rigfloor/alarms"
)

const maxBody = 1 << 20

// fields are what a template sees of a notice. All text is escaped already,
// so that no template can forget to.
type fields struct {
	Notice, ID, Time, Name, Alarm, State, Priority, Unit, Message, Action string
	Value, Limit                                                          string // a number, or null
	Active                                                                bool
}

type templateData struct {
	fields
	Site, Title, Text string
	Count             int
	Alarms            []fields
}

func (n Notice) fields() fields {
	number := func(x *float64) string {
		if x == nil {
			return "null"
		}
		return strconv.FormatFloat(*x, 'f', -1, 64)
	}
	return fields{
		Notice: escape(string(n.Kind)), ID: escape(n.ID), Time: n.Time.UTC().Format(time.RFC3339), Name: escape(n.Name), Alarm: escape(n.Alarm),
		State: n.State.String(), Priority: n.Priority.String(), Unit: escape(n.Unit), Message: escape(n.Message), Action: escape(n.Action),
		Value: number(n.Value), Limit: number(n.Limit), Active: n.Active,
	}
}

// parseTemplate also tries the template on every kind of message, so that a
// mistake shows before the alarm that would have met it.
func parseTemplate(text string) (*template.Template, error) {
	t, err := template.New("body").Parse(text)
	if err != nil {
		return nil, err
	}
	for _, kind := range []Kind{Raised, Escalated, Cleared, Test} {
		n := Notice{kind, Event{Name: "tong", Alarm: "over_torque", Active: kind != Cleared, Priority: alarms.High, Message: `A 5" pipe.`}}
		for _, notices := range [][]Notice{{n}, {n, n}} {
			if _, err := render(t, Message{"site", notices}.in(nil)); err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

func render(t *template.Template, m worded) ([]byte, error) {
	data := templateData{fields: m.lead().fields(), Site: escape(m.Site), Title: escape(m.title()), Text: escape(m.text()), Count: len(m.Notices)}
	for _, n := range m.Notices {
		data.Alarms = append(data.Alarms, n.fields())
	}
	var body boundedBuffer
	if err := t.Execute(&body, data); err != nil {
		return nil, err
	}
	if !json.Valid(body.content.Bytes()) {
		return nil, errors.New(`the template does not give JSON; check its commas, and put text in quotes, as in {"text": "{{.Title}}"}`)
	}
	return body.content.Bytes(), nil
}

type boundedBuffer struct{ content bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if b.content.Len()+len(p) > maxBody {
		return 0, fmt.Errorf("the template gives more than %d bytes; shorten it", maxBody)
	}
	return b.content.Write(p)
}
