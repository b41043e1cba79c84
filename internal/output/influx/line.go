package influx

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/influxdata/line-protocol/v2/lineprotocol"

	"rigfloor/internal/record"
)

// checkName refuses a tag value or field key that line protocol cannot carry.
// A backslash has no escape there, and would swallow the next separator.
func checkName(name string) error {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool {
		return r == '\\' || r == utf8.RuneError || unicode.IsControl(r)
	}) {
		return fmt.Errorf("the name %q cannot be written to InfluxDB", name)
	}
	return nil
}

// checkRecord finds what a site file cannot hold, but would spoil a batch.
func checkRecord(r *record.Record) error {
	if r.Alarm != "" {
		if err := checkName(r.Alarm); err != nil {
			return err
		}
	}
	for _, f := range r.Fields {
		if f.Key == "time" || f.Key == "bad" {
			return fmt.Errorf("the field name %q is reserved in InfluxDB", f.Key)
		}
		if err := checkName(f.Key); err != nil {
			return err
		}
	}
	return checkName(r.Name)
}

// appendRecord appends a record in line protocol: one line, or one for each
// point of a card. A trace is left out, as the asset's series has it.
func appendRecord(dst []byte, site string, r *record.Record) []byte {
	if r.Kind != record.Card || r.Curve == nil || len(r.Curve.Offsets) == 0 {
		l := newLine(dst, site, r)
		l.recordFields(r)
		return l.end(r.Time)
	}
	previous := time.Duration(math.MinInt64)
	for i, offset := range r.Curve.Offsets {
		l := newLine(dst, site, r)
		if i == 0 {
			l.recordFields(r)
			// With it, a query can take the last card by LIMIT, and need not scan for its id.
			l.number("point_count", float64(len(r.Curve.Offsets)))
		}
		for _, column := range r.Curve.Columns {
			if i < len(column.Values) {
				l.number(column.Key, column.Values[i])
			}
		}
		previous = max(offset, previous+1) // points that tie would overwrite each other
		dst = l.end(r.Time.Add(previous))
	}
	return dst
}

// line is a point being appended to a buffer.
type line struct {
	lineprotocol.Encoder
	start int
}

// newLine writes the tags in sorted order, which InfluxDB parses fastest.
func newLine(dst []byte, site string, r *record.Record) line {
	l := line{start: len(dst)}
	l.SetBuffer(dst)
	l.SetLax(true) // checkRecord is stricter
	l.StartLine(r.Kind.String())
	if r.Alarm != "" {
		l.AddTag("alarm", r.Alarm)
	}
	l.AddTag("name", r.Name)
	l.AddTag("site", site)
	if r.ID != "" {
		l.text("id", r.ID)
	}
	return l
}

func (l *line) recordFields(r *record.Record) {
	for _, f := range r.Fields {
		switch f.Type {
		case record.Text:
			l.text(f.Key, f.Text)
		case record.Flag:
			l.AddField(f.Key, lineprotocol.BoolValue(f.Number != 0))
		default:
			l.number(f.Key, f.Number)
		}
	}
	if len(r.Bad) > 0 {
		gaps := make([]string, len(r.Bad))
		for i, g := range r.Bad {
			gaps[i] = g.Key + ": " + g.Reason
		}
		l.text("bad", strings.Join(gaps, "; "))
	}
}

func (l *line) number(key string, v float64) {
	if value, finite := lineprotocol.FloatValue(v); finite {
		l.AddField(key, value)
	}
}

// text turns line breaks into spaces, since InfluxDB 1.8 has no escape for them.
func (l *line) text(key, v string) {
	value, _ := lineprotocol.StringValue(strings.Map(func(c rune) rune { // Map leaves valid UTF-8
		if c == '\n' || c == '\r' {
			return ' '
		}
		return c
	}, v))
	l.AddField(key, value)
}

// plainTabs undoes the encoder's \t, which InfluxDB 1.8 would store as two characters.
var plainTabs = strings.NewReplacer(`\\`, `\\`, `\t`, "\t")

// end returns the buffer with the line. The encoder leaves out one that has no field.
func (l *line) end(t time.Time) []byte {
	l.EndLine(time.Unix(0, t.UnixNano())) // given a zero time, the server would stamp the point
	buf := l.Bytes()
	if point := buf[l.start:]; bytes.Contains(point, []byte(`\t`)) {
		return append(buf[:l.start], plainTabs.Replace(string(point))...)
	}
	return buf
}
