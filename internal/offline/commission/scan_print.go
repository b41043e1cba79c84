package commission

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"rigfloor/acquisition"
)

// quietFor is the least time between two lines of progress in a log.
const quietFor = 5 * time.Second

var meanings = map[acquisition.Presence]string{
	acquisition.Answers: "answers",
	acquisition.Refuses: "is there, but refuses that address or table",
	acquisition.Late:    "answers after the timeout; give it a longer one",
	acquisition.Garbled: "garbled: two slaves with this id, a wrong setting or a noisy line",
}

// ScanProgress shows a scan on a terminal's last line, or seldom and in whole lines elsewhere.
type ScanProgress struct {
	out         io.Writer
	terminal    bool
	now         func() time.Time
	start, last time.Time
	told        map[int]bool
}

// NewScanProgress starts the clock.
func NewScanProgress(out io.Writer, terminal bool, now func() time.Time) *ScanProgress {
	start := now()
	return &ScanProgress{out, terminal, now, start, start, map[int]bool{}}
}

// Asked shows how far the scan has come.
func (p *ScanProgress) Asked(s Setting, slave, done, total int) {
	now := p.now()
	left := (now.Sub(p.start) / time.Duration(done) * time.Duration(total-done)).Round(time.Second)
	line := fmt.Sprintf("%3d%%  slave %d%s; about %s left", 100*done/total, slave, s.at(), left)
	if p.terminal {
		p.Clear()
		fmt.Fprint(p.out, line)
	} else if now.Sub(p.last) >= quietFor {
		p.last = now
		fmt.Fprintln(p.out, line)
	}
}

// Sighted tells of each slave once.
func (p *ScanProgress) Sighted(s Sighting) {
	if s.Sure() && !p.told[s.Slave] {
		p.told[s.Slave] = true
		p.Clear()
		fmt.Fprintf(p.out, "Found slave %d%s\n", s.Slave, s.at())
	}
}

// Skipped tells of a setting that the adapter refuses.
func (p *ScanProgress) Skipped(s Setting, err error) {
	p.Clear()
	fmt.Fprintf(p.out, "Not tried%s: %v\n", s.at(), err)
}

// Clear makes way for other output.
func (p *ScanProgress) Clear() {
	if p.terminal {
		fmt.Fprint(p.out, "\r\x1b[K")
	}
}

// WriteSightings prints a table. A slave that answers at several baud rates gets one line.
func WriteSightings(out io.Writer, seen []Sighting) error {
	if len(seen) == 0 {
		return nil
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "SLAVE\tBAUD\tPARITY\tRESULT")
	for len(seen) > 0 {
		s, run := seen[0], 1
		for run < len(seen) && seen[run].Slave == s.Slave && seen[run].Presence == s.Presence {
			run++
		}
		// Two settings may well be two slaves that left the factory with one id.
		const implausible = 4
		baud, parity, result := fmt.Sprint(s.Baud), s.Parity.String(), meanings[s.Presence]
		if s.Baud == 0 {
			baud, parity = "-", "-"
		}
		if run < implausible || !s.Sure() {
			run = 1
		} else {
			result += fmt.Sprintf(" (and at %d more settings, as on a virtual port)", run-1)
		}
		fmt.Fprintf(w, "%d\t%s\t%s\t%s\n", s.Slave, baud, parity, result)
		seen = seen[run:]
	}
	return w.Flush()
}

// WriteSightingsJSON prints a list of every sighting.
func WriteSightingsJSON(out io.Writer, seen []Sighting) error {
	type item struct {
		Slave  int    `json:"slave"`
		Baud   int    `json:"baud,omitempty"`
		Parity string `json:"parity,omitempty"`
		Result string `json:"result"`
	}
	items := make([]item, len(seen))
	for i, s := range seen {
		items[i] = item{Slave: s.Slave, Baud: s.Baud, Result: s.Presence.String()}
		if s.Baud != 0 {
			items[i].Parity = s.Parity.String()
		}
	}
	return json.NewEncoder(out).Encode(items)
}
