package alarms

import (
	"fmt"
	"slices"
	"time"
)

// State is an alarm's ISA-18.2 state.
type State uint8

// The states. The last three silence an alarm: for a time, by design, and until it is put back.
const (
	Normal State = iota
	Unacknowledged
	Acknowledged
	ReturnedUnacknowledged
	Shelved
	Suppressed
	OutOfService
)

var stateNames = [...]string{
	Normal: "normal", Unacknowledged: "unacknowledged", Acknowledged: "acknowledged",
	ReturnedUnacknowledged: "returned_unacknowledged", Shelved: "shelved",
	Suppressed: "suppressed", OutOfService: "out_of_service",
}

// String returns the state as it is published.
func (s State) String() string { return stateNames[s] }

// MarshalText returns the state's name.
func (s State) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that String gives.
func (s *State) UnmarshalText(text []byte) error { return parseName(s, "state", stateNames[:], text) }

// Memory is all that an alarm must keep across a restart.
type Memory struct {
	// Abnormal is the condition, after deadband and delays.
	Abnormal bool `json:"abnormal,omitempty"`
	// Latched holds the alarm active until it is acknowledged.
	Latched        bool      `json:"latched,omitempty"`
	Unacknowledged bool      `json:"unacknowledged,omitempty"`
	Suppressed     bool      `json:"suppressed,omitempty"`
	OutOfService   bool      `json:"out_of_service,omitempty"`
	ShelvedUntil   time.Time `json:"shelved_until,omitzero"`
}

// Active reports whether the condition holds or is latched, whether or not
// the alarm is silenced.
func (m Memory) Active() bool { return m.Abnormal || m.Latched }

// State returns the ISA-18.2 state. Suppression shows only while there is
// something to suppress, so that one cause does not journal every idle alarm.
func (m Memory) State() State {
	switch {
	case m.OutOfService:
		return OutOfService
	case !m.ShelvedUntil.IsZero():
		return Shelved
	case m.Active() && m.Suppressed:
		return Suppressed
	case m.Active() && m.Unacknowledged:
		return Unacknowledged
	case m.Active():
		return Acknowledged
	case m.Unacknowledged:
		return ReturnedUnacknowledged
	}
	return Normal
}

func (m Memory) silenced() bool {
	return m.OutOfService || m.Suppressed || !m.ShelvedUntil.IsZero()
}

// parseName sets *into to the index of text among names.
func parseName[T ~uint8](into *T, what string, names []string, text []byte) error {
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("alarms: %.40q is not a %s", text, what)
	}
	*into = T(i)
	return nil
}
