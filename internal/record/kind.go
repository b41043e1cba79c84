package record

import "strconv"

// Kind says what a record describes. The numbers are stored: never reuse one.
type Kind uint8

// Kinds.
const (
	Device Kind = 1 // one poll of a device
	Tong   Kind = 2 // a tong's live torque
	Well   Kind = 3 // a well's live load and torque
	Makeup Kind = 4
	Stroke Kind = 5
	Card   Kind = 6
	Alarm  Kind = 7 // one transition of an alarm, operator actions included
	Health Kind = 8
	Action Kind = 9 // something that a person did to an asset

	HotTap Kind = 10 // a hot-tap machine's live torque and loading
	Cut    Kind = 11
)

// Class says how much a record matters when durability or space is short.
type Class uint8

// Classes, in the order that a full store gives them up.
const (
	Series  Class = iota // raw samples; they have no ID and reach MQTT live only
	Summary              // group-committed like Series
	Event                // synced at once
)

var kinds = [...]struct {
	name  string
	class Class
}{
	Device: {"device", Series},
	Tong:   {"tong", Series},
	Well:   {"well", Series},
	Makeup: {"makeup", Event},
	Stroke: {"stroke", Summary},
	Card:   {"card", Summary},
	Alarm:  {"alarm", Event},
	Health: {"health", Series},
	Action: {"action", Event},
	HotTap: {"hottap", Series},
	Cut:    {"cut", Event},
}

func (k Kind) known() bool { return int(k) < len(kinds) && kinds[k].name != "" }

// String returns the kind's InfluxDB measurement.
func (k Kind) String() string {
	if !k.known() {
		return "kind" + strconv.Itoa(int(k))
	}
	return kinds[k].name
}

// Class returns the class of records of this kind. One that this build does
// not know is an Event, and so the last to be given up.
func (k Kind) Class() Class {
	if !k.known() {
		return Event
	}
	return kinds[k].class
}
