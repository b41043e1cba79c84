package config

import (
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
)

// WITS says how peak torques reach a drilling recorder.
type WITS struct {
	// One of Listen, Connect and Serial.Port is set.
	Listen, Connect string
	Serial          acquisition.Bus // the line alone, without devices
	Units           units.System
	Tongs           []string // empty means all
	// TripCodes take the place of Codes if Tripping, or while TripSwitch is not zero.
	Codes, TripCodes WITSCodes
	Tripping         bool
	TripSwitch       *WITSSwitch
	NoValue          string // sent for a doubtful peak, unless empty
	Heartbeat        string // a code and its value; empty for none
	HeartbeatEvery   time.Duration
}

// WITSCodes are four digits each: a record and an item.
type WITSCodes struct{ Makeup, Breakout string }

// WITSSwitch names a channel that has no unit.
type WITSSwitch struct{ Device, Channel string }

var (
	witsCode  = matching(`^\d{4}$`, "a code of four digits, such as 0320")
	witsValue = matching(`^-?\d{1,9}(\.\d{1,5})?$`, "a plain number, such as -9999")
	witsLine  = matching(`^\d{4}[ -%'-~][ -~]{0,63}$`, "a code of four digits and its value, such as 0111-9999")

	witsAddress     = AddressKind("127.0.0.1:5000")
	recorderAddress = AddressKind("192.168.1.30:5000").Where(func(s string) bool {
		host, port, _ := net.SplitHostPort(s)
		return host != "" && IsPort(port, 1)
	}, "the recorder's host and port, like 192.168.1.30:5000")
	serialDevice = Kind[string]{Form: "a serial device", Parse: OneLine}.Where(func(s string) bool {
		return !IsNetwork(s) && !bareAddress.MatchString(s)
	}, "a serial device; for TCP, give connect or listen in place of port")
	heartbeatTime = Duration.Where(func(d time.Duration) bool { return d >= time.Second && d <= time.Hour }, "from 1s to 1h")
)

func matching(pattern, form string) Kind[string] {
	re := regexp.MustCompile(pattern)
	return Kind[string]{Form: form, Parse: func(s string) (string, error) {
		if !re.MatchString(s) {
			return "", fmt.Errorf("%q is not allowed; give %s", Shorten(s), form)
		}
		return s, nil
	}}
}

func (r *Reader) readWITS(v *Value) *WITS {
	w := &WITS{Units: r.Site.Units}
	var trippingText string
	o := v.Object()
	r.readWITSLink(o, w)
	Get(o, "units", UnitSystem, &w.Units)
	tongs := o.Later("tongs", "a list of tongs")
	tripping := Get(o, "tripping", Kind[string]{Form: "true, false or a channel", Parse: OneLine}, &trippingText)
	Get(o, "no_value", witsValue, &w.NoValue)
	readWITSCodes(o.Section("codes"), w)
	readHeartbeat(o.Section("heartbeat"), w)
	o.Close()

	w.Tongs = r.findTongs(tongs)
	if !v.Given() {
		return nil
	}
	if tripping.OK() && !strings.Contains(trippingText, ".") {
		Read(tripping, Flag, &w.Tripping)
	} else if c := r.Channel(tripping, trippingText, units.Dimensionless); c != nil {
		w.TripSwitch = &WITSSwitch{c.Device, c.Name}
	}
	if len(r.Site.Tongs) == 0 && tongs.Absent() {
		v.Warn("there are no tongs, so no torque will be sent; add one, or remove wits")
	}
	return w
}

func (r *Reader) readWITSLink(o *Object, w *WITS) {
	line := &w.Serial
	listen := Get(o, "listen", witsAddress, &w.Listen)
	connect := Get(o, "connect", recorderAddress, &w.Connect)
	device := Get(o, "port", serialDevice, &line.Port)
	line.Baud = 9600
	settings := []*Value{
		Get(o, "baud", Integer(300, 921_600), &line.Baud),
		Get(o, "parity", Parity, &line.Parity),
		Get(o, "stop_bits", Integer(1, 2), &line.StopBits),
	}
	Exclusive(listen, connect, device)
	switch {
	case device.OK():
		line.Port = o.Resolve(line.Port)
		if bus, taken := r.ports[portKey(line.Port)]; taken {
			device.Fail("the bus on line %d uses this port; the recorder needs one of its own", bus.parent.line)
		}
	case listen.OK():
		w.Listen = withHost(w.Listen)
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
	} else if slices.ContainsFunc(settings, (*Value).Given) {
		device.Require("give the serial device that these settings are for")
	}
}

func readWITSCodes(v *Value, w *WITS) {
	w.Codes, w.TripCodes = WITSCodes{"0320", "0321"}, WITSCodes{"0624", "0625"}
	o := v.Object()
	Get(o, "makeup", witsCode, &w.Codes.Makeup)
	Get(o, "breakout", witsCode, &w.Codes.Breakout)
	Get(o, "tripping_makeup", witsCode, &w.TripCodes.Makeup)
	Get(o, "tripping_breakout", witsCode, &w.TripCodes.Breakout)
	o.Close()
	for _, code := range []string{w.Codes.Makeup, w.TripCodes.Makeup} {
		if v.OK() && (code == w.Codes.Breakout || code == w.TripCodes.Breakout) {
			v.Fail("%s would carry both make-up and breakout torque; give each its own code", code)
		}
	}
}

func readHeartbeat(v *Value, w *WITS) {
	w.HeartbeatEvery = 10 * time.Second
	o := v.Object()
	line := Need(o, "line", witsLine, &w.Heartbeat)
	Get(o, "every", heartbeatTime, &w.HeartbeatEvery)
	o.Close()
	torques := []string{w.Codes.Makeup, w.Codes.Breakout, w.TripCodes.Makeup, w.TripCodes.Breakout}
	if line.OK() && slices.Contains(torques, w.Heartbeat[:4]) {
		line.Fail("%s carries a torque; use a code that the recorder ignores", w.Heartbeat[:4])
	}
}

// findTongs returns the names in a list as the tongs themselves spell them.
func (r *Reader) findTongs(list *Value) (found []string) {
	var names []string
	for _, t := range r.Site.Tongs {
		names = append(names, t.Name)
	}
	for _, item := range list.FilledList() {
		var name string
		if !Read(item, Text, &name).OK() {
			continue
		}
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
			found = append(found, names[i])
		} else if !item.Full() {
			item.Fail("there is no tong %q; %s", Shorten(name), Offer(name, names))
		}
	}
	return found
}
