package main

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/output"
)

// checkedDestination is named as in health and in its _lost alarm. It holds no secret.
type checkedDestination struct {
	Name    string `json:"name"`
	To      string `json:"to"`
	Carries string `json:"carries"`
}

func describeDestinations(site *daemon.Site) []checkedDestination {
	all := []checkedDestination{}
	if m := site.MQTT; m != nil {
		all = append(all, checkedDestination{"mqtt", describeBroker(m), "JSON on rigfloor/" + site.Name + "/#"})
		if s := m.Sparkplug; s != nil {
			carries := fmt.Sprintf("Sparkplug B on spBv1.0/%s/+/%s/#", s.Group, s.Node)
			if s.PrimaryHost != "" {
				carries += ", while host " + s.PrimaryHost + " is online"
			}
			all = append(all, checkedDestination{"sparkplug", describeBroker(m), carries})
		}
	}
	if db := site.InfluxDB; db != nil {
		all = append(all, checkedDestination{"influxdb", serverOf(db.URL), "samples and records, into bucket " + db.Bucket})
	}
	if w := site.WITS; w != nil {
		all = append(all, checkedDestination{"wits", describeRecorder(w), describePeaks(w)})
	}
	for _, r := range site.Notify {
		all = append(all, checkedDestination{r.Name, r.Server(), "alarm notices"})
	}
	for _, b := range site.Buses {
		for _, coil := range b.Outputs {
			all = append(all, checkedDestination{coil.Name, describeCoil(b, coil), "on or off, by the alarms"})
		}
	}
	return all
}

// serverOf drops a URL's path, which may hold a key.
func serverOf(raw string) string {
	u, err := url.Parse(raw)
	if err != nil {
		return "" // the site file's reader refuses such a URL
	}
	return output.Server(u)
}

func describeBroker(m *config.MQTT) string {
	servers := slices.Clone(m.URLs)
	for i, raw := range servers {
		servers[i] = serverOf(raw)
	}
	to := strings.Join(servers, " or ")
	if m.Listen != "" {
		if to = "the embedded broker on " + m.Listen; m.TLS != nil {
			to += ", with TLS"
		}
	}
	if m.Username != "" {
		to += ", with a login"
	}
	return to
}

func describeRecorder(w *config.WITS) string {
	switch {
	case w.Listen != "":
		return "recorders that connect to " + w.Listen
	case w.Connect != "":
		return "tcp://" + w.Connect
	}
	return fmt.Sprintf("%s at %d baud", w.Serial.Port, w.Serial.Baud)
}

// describePeaks names the unit, which a WITS packet does not.
func describePeaks(w *config.WITS) string {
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

func describeCoil(b acquisition.Bus, coil acquisition.Output) string {
	return fmt.Sprintf("coil %d of slave %d on bus %s", coil.Address, coil.Slave, b.Name)
}

func writeDestinations(w io.Writer, all []checkedDestination) {
	if len(all) == 0 {
		fmt.Fprintln(w, "\nNo destinations: records stay in the store.")
		return
	}
	fmt.Fprintln(w, "\nDestinations\n  NAME\tGOES TO\tCARRIES")
	for _, d := range all {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", d.Name, d.To, d.Carries)
	}
}
