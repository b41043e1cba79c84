package board

import (
	"cmp"
	"slices"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
)

// Spec declares an alarm. A watcher adds what depends on the site, such as the
// limit, as it puts the alarm on a Panel. Limit and Deadband are in base units.
type Spec struct {
	Alarm    string // its name
	Title    string // for the console
	When     string // what raises it, for the reference
	Priority alarms.Priority
	alarms.Definition
	// Message says what happened. {value} and {limit} are filled in, with their unit.
	Message phrase.Text
	// Action says what to do. {name} is filled in with the device or asset.
	Action phrase.Text

	// Takes reads a limit in the site file. It is nil for a plain condition.
	// An alarm that takes a limit is left out unless one is known.
	Takes  *config.Kind[float64]
	Limit  *float64
	Unit   units.Unit // of the value and the limit, as in oilfield units
	Origin string     // of the limit or the condition, in words
	// Margin is the default deadband, as a share of the limit.
	Margin float64
	// EitherSign holds a value's size against the limit.
	EitherSign bool

	// Name is the device or asset, which the Panel fills in.
	Name  string
	words func(Occurrence) phrase.Text
}

// At returns the alarm with a default limit, and where that comes from.
func (s Spec) At(limit float64, origin string) Spec {
	s.Limit, s.Origin = &limit, origin
	return s
}

// Worded returns the alarm with a message that words completes as it is raised.
func (s Spec) Worded(words func(Occurrence) phrase.Text) Spec {
	s.words = words
	return s
}

func (s *Spec) key() Key { return Key{s.Name, s.Alarm} }

// override applies the site file's settings.
func (s *Spec) override(o config.Alarm) {
	if o.Limit != nil {
		s.Limit, s.Origin = o.Limit, "site file"
	}
	if s.Limit != nil && s.Deadband == 0 {
		s.Deadband = s.Margin * max(*s.Limit, -*s.Limit)
	}
	if o.Deadband != nil {
		s.Deadband = *o.Deadband
	}
	s.Priority = cmp.Or(o.Priority, s.Priority)
	if o.Latch != nil {
		s.Latch = *o.Latch
	}
	if o.OnDelay != nil {
		s.On = alarms.Delay{Time: *o.OnDelay}
	}
	if o.OffDelay != nil {
		s.Off = alarms.Delay{Time: *o.OffDelay}
	}
}

// Occurrence is an alarm being raised. Its figures carry their unit.
type Occurrence struct {
	Value, Limit string
	message      phrase.Text
}

// Say fills in a message's {value} and {limit}.
func (o Occurrence) Say(message phrase.Text) phrase.Text {
	return message.With("value", phrase.Raw(o.Value)).With("limit", phrase.Raw(o.Limit))
}

// With returns the declared message, with one further blank filled.
func (o Occurrence) With(blank string, value phrase.Text) phrase.Text {
	return o.Say(o.message).With(blank, value)
}

// Specs are the alarms that one kind of thing can have.
type Specs []Spec

// Declare adds an alarm to the list, and returns it.
func (all *Specs) Declare(s Spec) Spec {
	*all = append(*all, s)
	return s
}

// ReadOverrides reads an `alarms` section of the site file.
func (all Specs) ReadOverrides(v *config.Value) config.Alarms {
	var keys []config.AlarmKey
	for _, s := range all {
		if key := (config.AlarmKey{Name: s.Alarm, Limit: s.Takes}); !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return config.ReadAlarms(v, keys)
}
