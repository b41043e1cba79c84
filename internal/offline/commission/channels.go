package commission

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
)

// Channels is some of a site's channels, all of one device.
type Channels struct {
	Bus   acquisition.Bus // with that device and those channels alone
	Units []units.Unit
}

// Names lists a site's devices and channels, as Find takes them.
func Names(site *config.Site) (names []string) {
	for _, d := range site.Devices {
		names = append(names, d.Name)
		for _, c := range d.Channels {
			names = append(names, d.Name+"."+c.Name)
		}
	}
	return names
}

// Find looks up DEVICE or DEVICE.CHANNEL.
func Find(site *config.Site, name string) (Channels, error) {
	device, channel, one := strings.Cut(name, ".")
	i := slices.IndexFunc(site.Devices, func(d config.Device) bool { return strings.EqualFold(d.Name, device) })
	var found Channels
	for _, b := range site.Buses {
		for _, d := range b.Devices {
			if !strings.EqualFold(d.Name, device) {
				continue
			}
			all := d.Channels
			d.Channels, d.Buffer = nil, nil
			for j, c := range all {
				if !one || strings.EqualFold(c.Name, channel) {
					d.Channels, found.Units = append(d.Channels, c), append(found.Units, site.Devices[i].Channels[j].Unit)
				}
			}
			found.Bus = b
			found.Bus.Devices, found.Bus.Outputs = []acquisition.Device{d}, nil
		}
	}
	if found.Units == nil {
		return found, fmt.Errorf("the site has no %.80q; %s", name, config.Offer(name, Names(site)))
	}
	return found, nil
}

func (c Channels) name(i int) string { return c.Bus.Devices[0].Channels[i].Name }

func (c Channels) text(p Poll, i int) string {
	s := p.Samples[i]
	if s.Quality != acquisition.Good {
		return "(" + s.Quality.String() + ")"
	}
	return strings.TrimSpace(figure(s.Value, 10) + " " + c.Units[i].String())
}

// WriteTable shows a poll, a channel a line.
func (c Channels) WriteTable(out io.Writer, p Poll) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "CHANNEL\tVALUE")
	for i := range p.Samples {
		fmt.Fprintf(w, "%s.%s\t%s\n", p.Device, c.name(i), c.text(p, i))
	}
	return w.Flush()
}

// WriteLine shows a poll on one line.
func (c Channels) WriteLine(out io.Writer, p Poll) error {
	line := p.Time.Format(clockTime)
	for i := range p.Samples {
		line += "  " + c.name(i) + " " + c.text(p, i)
	}
	if p.Err != nil {
		line += ": " + p.Err.Error()
	}
	_, err := fmt.Fprintln(out, line)
	return err
}

// WriteJSON shows a poll as one line of JSON, in the channels' own units.
func (c Channels) WriteJSON(out io.Writer, p Poll) error {
	record := struct {
		Time   time.Time          `json:"time"`
		Device string             `json:"device"`
		Values map[string]float64 `json:"values"`
		Bad    map[string]string  `json:"bad,omitempty"`
		Error  string             `json:"error,omitempty"`
	}{Time: p.Time.UTC(), Device: p.Device, Values: map[string]float64{}, Bad: map[string]string{}}
	for i, s := range p.Samples {
		if field := c.name(i) + c.Units[i].Suffix(); s.Quality == acquisition.Good {
			record.Values[field] = s.Value
		} else {
			record.Bad[field] = s.Quality.String()
		}
	}
	if p.Err != nil {
		record.Error = p.Err.Error()
	}
	return json.NewEncoder(out).Encode(record)
}
