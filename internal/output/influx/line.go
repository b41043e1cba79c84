package influx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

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

// line is a point being appended to buf.
type line struct {
	buf    []byte
	start  int
	fields int
}

// newLine writes the tags in sorted order, which InfluxDB parses fastest.
func newLine(dst []byte, site string, r *record.Record) line {
	l := line{start: len(dst)}
	dst = append(dst, r.Kind.String()...)
	if r.Alarm != "" {
		dst = appendName(append(dst, ",alarm="...), r.Alarm)
	}
	dst = appendName(append(dst, ",name="...), r.Name)
	l.buf = appendName(append(dst, ",site="...), site)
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
			l.key(f.Key)
			l.buf = strconv.AppendBool(l.buf, f.Number != 0)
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

func (l *line) key(key string) {
	separator := byte(',')
	if l.fields == 0 {
		separator = ' '
	}
	l.fields++
	l.buf = append(appendName(append(l.buf, separator), key), '=')
}

func (l *line) number(key string, v float64) {
	if !math.IsNaN(v) && !math.IsInf(v, 0) {
		l.key(key)
		l.buf = strconv.AppendFloat(l.buf, v, 'g', -1, 64)
	}
}

// text turns line breaks into spaces, since line protocol has no escape for them.
func (l *line) text(key, v string) {
	l.key(key)
	l.buf = append(l.buf, '"')
	for _, c := range v {
		switch c {
		case '"', '\\':
			l.buf = append(l.buf, '\\')
		case '\n', '\r':
			c = ' '
		}
		l.buf = utf8.AppendRune(l.buf, c)
	}
	l.buf = append(l.buf, '"')
}

// end returns the buffer with the line, or without it if it has no field.
func (l *line) end(t time.Time) []byte {
	if l.fields == 0 {
		return l.buf[:l.start]
	}
	return append(strconv.AppendInt(append(l.buf, ' '), t.UnixNano(), 10), '\n')
}

func appendName(dst []byte, name string) []byte {
	for i := range len(name) {
		if c := name[i]; c == ',' || c == '=' || c == ' ' {
			dst = append(dst, '\\')
		}
		dst = append(dst, name[i])
	}
	return dst
}
