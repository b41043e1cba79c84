package config

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// MaxName is the length of the longest name, in bytes.
const MaxName = 64

// NameKind reads a name that is safe as an MQTT topic level, a NATS token, an
// InfluxDB tag or field, and a part of a URL.
func NameKind(reserved ...string) Kind[string] {
	return Kind[string]{Form: "a name of letters, digits, - and _", Parse: func(s string) (string, error) {
		safe := strings.Trim(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
				return r
			}
			return '_'
		}, s), "_-")
		switch {
		case len(s) > MaxName:
			return "", fmt.Errorf("the name is longer than %d bytes; shorten it", MaxName)
		case safe != s:
			cure := "use letters and digits, with - or _ between them"
			if safe != "" {
				cure += fmt.Sprintf(", as in %q", safe)
			}
			return "", fmt.Errorf("%q is not safe in MQTT topics and InfluxDB; %s", s, cure)
		case slices.Contains(reserved, strings.ToLower(s)):
			return "", fmt.Errorf("%q is reserved for MQTT topics or InfluxDB keys; choose another name", s)
		}
		return s, nil
	}}
}

// The kinds of name, each with the words that it may not be.
var (
	PlainName = NameKind("time")
	AssetName = NameKind("time", "status", "daemon")
	// ChannelName becomes a field, beside these tags and fields.
	ChannelName = NameKind("time", "bad", "site", "name")
)

// Namespace holds names that must differ in more than letter case.
type Namespace map[string]*Value

// Sorted lists the names, in lower case.
func (ns Namespace) Sorted() []string { return sortedKeys(ns) }

// Claim takes a name for v, or reports who has it.
func (ns Namespace) Claim(v *Value, name string) {
	if !v.OK() {
		return
	}
	if first, taken := ns[strings.ToLower(name)]; taken {
		v.Fail("%q is already used by %s (%s); choose another name", name, first.parent.Path, first.lineFor(v))
		return
	}
	ns[strings.ToLower(name)] = v
}
