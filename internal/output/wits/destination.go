package wits

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"strings"

	"rigfloor/engine/units"
	"rigfloor/internal/output"
)

// Spec implements output.Destination.
func (w Settings) Spec() output.Spec {
	return output.Spec{
		Name: "wits", To: w.describeRecorder(), Carries: w.describePeaks(),
		WhenLost: "Check the drilling recorder and its cable. It will not get the peaks that it misses; take them from rigfloor's report.",
	}
}

// Compared implements output.Destination.
func (w Settings) Compared() (output.Destination, *tls.Config) { return w, nil }

// Open implements output.Destination.
func (w Settings) Open(env output.Env) (output.Sender, error) {
	return New(w, env.Log.Named("wits")), nil
}

func (w Settings) describeRecorder() string {
	switch {
	case w.Listen != "":
		return "recorders that connect to " + w.Listen
	case w.Connect != "":
		return "tcp://" + w.Connect
	}
	return fmt.Sprintf("%s at %d baud", w.Serial.Port, w.Serial.Baud)
}

// describePeaks names the unit, which a WITS packet does not.
func (w Settings) describePeaks() string {
	unit, codes := "kft-lbf", w.Codes
	if w.Units == units.Metric {
		unit = units.KNm.String()
	}
	if w.Tripping {
		codes = w.TripCodes
	}
	text := fmt.Sprintf("peaks of %s in %s: make-up %s, breakout %s", cmp.Or(strings.Join(w.Tongs, ", "), "every tong"), unit, codes.Makeup, codes.Breakout)
	if s := w.TripSwitch; s != nil {
		text += fmt.Sprintf("; %s and %s while %s.%s is on", w.TripCodes.Makeup, w.TripCodes.Breakout, s.Device, s.Channel)
	}
	return text
}
