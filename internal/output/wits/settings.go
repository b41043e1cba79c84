package wits

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// Settings say how peak torques reach a drilling recorder.
type Settings struct {
	Joint Joint
	// One of Listen, Connect and Serial.Port is set.
	Listen, Connect string
	Serial          acquisition.Bus // the line alone, without devices
	Units           units.System
	Tongs           []string // empty means all
	// TripCodes take the place of Codes if Tripping, or while TripSwitch is not zero.
	Codes, TripCodes Codes
	Tripping         bool
	TripSwitch       *Switch
	NoValue          string // sent for a doubtful peak, unless empty
	Heartbeat        string // a code and its value; empty for none
	HeartbeatEvery   time.Duration
}

// Joint is the record of a make-up or breakout, and the fields that are read from it.
type Joint struct {
	Kind     record.Kind
	Peak     record.NumberField
	Breakout record.FlagField
	Doubt    record.TextField
}

// Codes are four digits each: a record and an item.
type Codes struct{ Makeup, Breakout string }

// Switch names a channel that has no unit.
type Switch struct{ Device, Channel string }

var (
	witsCode  = matching(`^\d{4}$`, "a code of four digits, such as 0320")
	witsValue = matching(`^-?\d{1,9}(\.\d{1,5})?$`, "a plain number, such as -9999")
	witsLine  = matching(`^\d{4}[ -%'-~][ -~]{0,63}$`, "a code of four digits and its value, such as 0111-9999")

	witsAddress     = config.AddressKind("127.0.0.1:5000")
	recorderAddress = config.AddressKind("192.168.1.30:5000").Where(func(s string) bool {
		host, port, _ := net.SplitHostPort(s)
		return host != "" && config.IsPort(port, 1)
	}, "the recorder's host and port, like 192.168.1.30:5000")
	serialDevice = config.Kind[string]{Form: "a serial device", Parse: config.OneLine}.Where(config.IsSerial,
		"a serial device; for TCP, give connect or listen in place of port")
	heartbeatTime = config.Duration.Where(func(d time.Duration) bool { return d >= time.Second && d <= time.Hour }, "from 1s to 1h")
)

func matching(pattern, form string) config.Kind[string] {
	re := regexp.MustCompile(pattern)
	return config.Kind[string]{Form: form, Parse: func(s string) (string, error) {
		if !re.MatchString(s) {
			return "", fmt.Errorf("%q is not allowed; give %s", config.Shorten(s), form)
		}
		return s, nil
	}}
}

// Read reads the wits section of a site that has these tongs.
func Read(r *config.Reader, v *config.Value, all []string, joint Joint) []Settings {
	w := &Settings{Joint: joint, Units: r.Site.Units}
	var trippingText string
	o := v.Object()
	readLink(r, o, w)
	config.Get(o, "units", config.UnitSystem, &w.Units)
	tongs := o.Later("tongs", "a list of tongs")
	tripping := config.Get(o, "tripping", config.Kind[string]{Form: "true, false or a channel", Parse: config.OneLine}, &trippingText)
	config.Get(o, "no_value", witsValue, &w.NoValue)
	readCodes(o.Section("codes"), w)
	readHeartbeat(o.Section("heartbeat"), w)
	o.Close()

	w.Tongs = findTongs(tongs, all)
	if !v.Given() {
		return nil
	}
	if tripping.OK() && !strings.Contains(trippingText, ".") {
		config.Read(tripping, config.Flag, &w.Tripping)
	} else if c := r.Channel(tripping, trippingText, units.Dimensionless); c != nil {
		w.TripSwitch = &Switch{c.Device, c.Name}
	}
	if len(all) == 0 && tongs.Absent() {
		v.Warn("there are no tongs, so no torque will be sent; add one, or remove wits")
	}
	return []Settings{*w}
}

func readLink(r *config.Reader, o *config.Object, w *Settings) {
	line := &w.Serial
	listen := config.Get(o, "listen", witsAddress, &w.Listen)
	connect := config.Get(o, "connect", recorderAddress, &w.Connect)
	device := config.Get(o, "port", serialDevice, &line.Port)
	line.Baud = 9600
	settings := []*config.Value{
		config.Get(o, "baud", config.Integer(300, 921_600), &line.Baud),
		config.Get(o, "parity", config.Parity, &line.Parity),
		config.Get(o, "stop_bits", config.Integer(1, 2), &line.StopBits),
	}
	config.Exclusive(listen, connect, device)
	switch {
	case device.OK():
		line.Port = o.Resolve(line.Port)
		if bus := r.BusOn(line.Port); bus > 0 {
			device.Fail("the bus on line %d uses this port; the recorder needs one of its own", bus)
		}
	case listen.OK():
		w.Listen = config.WithHost(w.Listen)
		if host, _, _ := net.SplitHostPort(w.Listen); net.ParseIP(host).IsUnspecified() {
			listen.Warn("WITS has no login, and this is every network of the box; give its address on the rig's network")
		}
	case connect.Absent():
		w.Listen = "127.0.0.1:5000"
	}
	if device.Absent() && (listen.Given() || connect.Given()) {
		for _, s := range settings {
			s.Forbid("only a serial port has this setting")
		}
	} else if slices.ContainsFunc(settings, (*config.Value).Given) {
		device.Require("give the serial device that these settings are for")
	}
}

func readCodes(v *config.Value, w *Settings) {
	w.Codes, w.TripCodes = Codes{"0320", "0321"}, Codes{"0624", "0625"}
	o := v.Object()
	config.Get(o, "makeup", witsCode, &w.Codes.Makeup)
	config.Get(o, "breakout", witsCode, &w.Codes.Breakout)
	config.Get(o, "tripping_makeup", witsCode, &w.TripCodes.Makeup)
	config.Get(o, "tripping_breakout", witsCode, &w.TripCodes.Breakout)
	o.Close()
	for _, code := range []string{w.Codes.Makeup, w.TripCodes.Makeup} {
		if v.OK() && (code == w.Codes.Breakout || code == w.TripCodes.Breakout) {
			v.Fail("%s would carry both make-up and breakout torque; give each its own code", code)
		}
	}
}

func readHeartbeat(v *config.Value, w *Settings) {
	w.HeartbeatEvery = 10 * time.Second
	o := v.Object()
	line := config.Need(o, "line", witsLine, &w.Heartbeat)
	config.Get(o, "every", heartbeatTime, &w.HeartbeatEvery)
	o.Close()
	torques := []string{w.Codes.Makeup, w.Codes.Breakout, w.TripCodes.Makeup, w.TripCodes.Breakout}
	if line.OK() && slices.Contains(torques, w.Heartbeat[:4]) {
		line.Fail("%s carries a torque; use a code that the recorder ignores", w.Heartbeat[:4])
	}
}

// findTongs returns the names in a list as the tongs themselves spell them.
func findTongs(list *config.Value, names []string) (found []string) {
	for _, item := range list.FilledList() {
		var name string
		if !config.Read(item, config.Text, &name).OK() {
			continue
		}
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
			found = append(found, names[i])
		} else if !item.Full() {
			item.Fail("there is no tong %q; %s", config.Shorten(name), config.Offer(name, names))
		}
	}
	return found
}

// Spec implements output.Destination.
func (w Settings) Spec() output.Spec {
	return output.Spec{
		Name: "wits", To: w.describeRecorder(), Carries: w.describePeaks(),
		WhenLost: phrase.Say("wits_lost_action", "Check the drilling recorder and its cable. It will not get the peaks that it misses; take them from rigfloor's report."),
	}
}

// Compared implements output.Destination.
func (w Settings) Compared() (output.Destination, *tls.Config) { return w, nil }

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
