package record

import (
	"math"
	"strconv"
	"time"
	"unicode/utf8"
)

// MarshalJSON implements json.Marshaler with AppendJSON.
func (r *Record) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil), nil }

// AppendJSON appends the record's public form, version 1, to dst. A Series has
// its fields under "values" and always has "bad". Other kinds are flat, with
// "bad" only if there are gaps.
//
// It is written by hand because every live value passes here: encoding/json
// takes four times as long (4.1 µs against 1.1 in BenchmarkAppendJSON), and
// allocates 22 times where this does not at all.
func (r *Record) AppendJSON(dst []byte) []byte {
	dst = append(dst, `{"v":1,"time":"`...)
	dst = append(r.Time.UTC().AppendFormat(dst, timeLayout), '"')
	if r.ID != "" {
		dst = appendString(appendKey(dst, "id"), r.ID)
	}
	if r.Alarm != "" {
		dst = appendString(appendKey(dst, "alarm"), r.Alarm)
	}
	series := r.Kind.Class() == Series
	if series {
		dst = append(dst, `,"values":{`...)
	}
	for _, f := range r.Fields {
		if series || !r.inEnvelope(f.Key) {
			dst = f.appendJSON(dst)
		}
	}
	if series {
		dst = append(dst, '}')
	}
	if series || len(r.Bad) > 0 {
		dst = append(dst, `,"bad":{`...)
		for _, g := range r.Bad {
			dst = appendString(appendKey(dst, g.Key), g.Reason)
		}
		dst = append(dst, '}')
	}
	if r.Curve != nil {
		dst = r.Curve.appendJSON(dst)
	}
	return append(dst, '}')
}

// timeLayout keeps trailing zeros, so that times sort as text.
const timeLayout = "2006-01-02T15:04:05.000000000Z"

// inEnvelope reports whether a flat field would repeat a key.
func (r *Record) inEnvelope(key string) bool {
	return key == "v" || key == "time" || key == "bad" ||
		key == "id" && r.ID != "" || key == "alarm" && r.Alarm != "" ||
		r.Curve != nil && key == r.Curve.Key
}

func (f Field) appendJSON(dst []byte) []byte {
	dst = appendKey(dst, f.Key)
	switch f.Type {
	case Text:
		return appendString(dst, f.Text)
	case Flag:
		return strconv.AppendBool(dst, f.Number != 0)
	default:
		return appendNumber(dst, f.Number)
	}
}

func (c *Curve) appendJSON(dst []byte) []byte {
	dst = append(appendKey(dst, c.Key), `{"t_s":[`...)
	for _, offset := range c.Offsets {
		// One division rounds once; Duration.Seconds gives 1.1400000000000001.
		dst = appendNumber(appendComma(dst), float64(offset)/float64(time.Second))
	}
	dst = append(dst, ']')
	for _, column := range c.Columns {
		dst = append(appendKey(dst, column.Key), '[')
		for _, v := range column.Values {
			dst = appendNumber(appendComma(dst), v)
		}
		dst = append(dst, ']')
	}
	return append(dst, '}')
}

// appendComma separates a member from the one before, if there is one.
func appendComma(dst []byte) []byte {
	if last := dst[len(dst)-1]; last == '{' || last == '[' {
		return dst
	}
	return append(dst, ',')
}

func appendKey(dst []byte, key string) []byte {
	return append(appendString(appendComma(dst), key), ':')
}

func appendNumber(dst []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return append(dst, "null"...)
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.AppendFloat(dst, v, 'e', -1, 64)
	default:
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
}

// appendString quotes s. Bytes that are not UTF-8 become U+FFFD.
func appendString(dst []byte, s string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, c := range s {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', byte(c))
		case c < ' ':
			dst = append(dst, '\\', 'u', '0', '0', hex[c>>4], hex[c&0xf])
		default:
			dst = utf8.AppendRune(dst, c)
		}
	}
	return append(dst, '"')
}
