package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/output"
)

func checkCommand() *cobra.Command {
	var path string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check --config FILE",
		Short: "Check a site file, and show its read plan, bus budgets, alarm limits and destinations",
		Long:  "Check a site file and the files that it names. No port is opened and nothing is connected to.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			out := cmd.OutOrStdout()
			report, err := checkSite(path)
			if problems, bad := errors.AsType[config.Problems](err); bad && asJSON {
				return errors.Join(err, writeCheckJSON(out, checkFailure{problems}))
			}
			switch {
			case err != nil:
				return err
			case asJSON:
				return writeCheckJSON(out, report)
			}
			return report.writeText(out, path)
		},
	}
	cmd.Flags().StringVarP(&path, "config", "c", "", "the site `FILE`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cobra.CheckErr(cmd.MarkFlagRequired("config"))
	return cmd
}

// checkFailure is the JSON for a site file that is not valid.
type checkFailure struct {
	Errors config.Problems `json:"errors"`
}

func writeCheckJSON[T *checkReport | checkFailure](w io.Writer, v T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(v)
}

func (r *checkReport) writeText(out io.Writer, path string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Read plan\n  BUS\tDEVICE\tSLAVE\tTABLE\tADDRESS\tCOUNT\tCHANNELS")
	for _, b := range r.Buses {
		for _, d := range b.Devices {
			list := func(name string, requests []checkedRequest) {
				for _, q := range requests {
					fmt.Fprintf(w, "  %s\t%s\t%d\t%s\t%d\t%d\t%s\n", b.Name, name, d.Slave, q.Table, q.Address, q.Count, strings.Join(q.Channels, ", "))
				}
			}
			list(d.Name, d.Requests)
			if d.Card != nil {
				list(d.Name+", each card", d.Card.Requests)
			}
		}
	}
	for _, b := range r.Buses {
		b.writeBudget(w)
	}
	fmt.Fprintln(w, "\nAlarm limits\n  NAME\tALARM\tPRIORITY\tLIMIT\tORIGIN")
	for _, l := range r.Limits {
		limit := "-"
		if l.Value != nil {
			limit = strings.TrimSpace(checkFigure(*l.Value) + " " + l.Unit)
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\t%s\t%s\n", l.Name, l.Alarm, l.Priority, limit, l.Origin)
	}
	writeDestinations(w, r.Destinations)
	if len(r.Warnings) > 0 {
		fmt.Fprintln(w, "\nWarnings")
	}
	for _, p := range r.Warnings {
		fmt.Fprintf(w, "  %s\n", p)
	}
	fmt.Fprintf(w, "\n%s is valid for site %s.\n", path, r.Site)
	return w.Flush()
}

func (b checkedBus) writeBudget(w io.Writer) {
	fmt.Fprintf(w, "\nTime budget of bus %s on %s", b.Name, b.Port)
	if b.Load == nil {
		fmt.Fprintln(w, ": not known without a baud rate")
	} else {
		fmt.Fprintf(w, " at %d baud: the intervals take %.0f%% of the line\n", b.Baud, *b.Load)
	}
	ms := func(v float64, ifZero string) string {
		if v == 0 {
			return ifZero
		}
		return checkFigure(math.Round(10*v)/10) + " ms"
	}
	fmt.Fprintln(w, "  DEVICE\tINTERVAL\tON THE WIRE\tPOLLED EVERY")
	for _, d := range b.Devices {
		fmt.Fprintf(w, "  %s\t%s\t%s\t%s\n", d.Name, ms(d.Interval, "fastest"), ms(d.WireTime, "-"), ms(d.Period, "-"))
		if d.Card != nil {
			fmt.Fprintf(w, "  %s, each card\t%s\t%s\tnew card\n", d.Name, ms(d.Card.Every, "-"), ms(d.Card.WireTime, "-"))
		}
	}
}

// checkFigure rounds to five digits, or to a whole number if that has more.
func checkFigure(v float64) string {
	if math.Abs(v) >= 1e4 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 5, 64)
}

func writeDestinations(w io.Writer, all []output.Spec) {
	if len(all) == 0 {
		fmt.Fprintln(w, "\nNo destinations: records stay in the store.")
		return
	}
	fmt.Fprintln(w, "\nDestinations\n  NAME\tGOES TO\tCARRIES")
	for _, d := range all {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", d.Name, d.To, d.Carries)
	}
}

type checkReport struct {
	Site         string           `json:"site"`
	Buses        []checkedBus     `json:"buses"`
	Limits       []checkedLimit   `json:"limits"`
	Destinations []output.Spec    `json:"destinations"`
	Warnings     []config.Problem `json:"warnings"`
}

type checkedBus struct {
	Name    string          `json:"name"`
	Port    string          `json:"port"`
	Baud    int             `json:"baud,omitempty"`
	Load    *float64        `json:"load_pct"` // nil without a baud rate
	Devices []checkedDevice `json:"devices"`
}

// checkedCard is what is read for each new card that a device buffers.
type checkedCard struct {
	Every    float64          `json:"every_ms"`
	WireTime float64          `json:"wire_time_ms,omitempty"`
	Requests []checkedRequest `json:"requests"`
}

type checkedDevice struct {
	Name     string           `json:"name"`
	Slave    int              `json:"slave"`
	Interval float64          `json:"interval_ms"`
	WireTime float64          `json:"wire_time_ms,omitempty"`
	Period   float64          `json:"period_ms,omitempty"`
	Card     *checkedCard     `json:"card,omitempty"`
	Requests []checkedRequest `json:"requests"`
}

type checkedRequest struct {
	Table    string   `json:"table"`
	Address  int      `json:"address"`
	Count    int      `json:"count"`
	Channels []string `json:"channels"`
}

type checkedLimit struct {
	Name     string   `json:"name"`
	Alarm    string   `json:"alarm"`
	Priority string   `json:"priority"`
	Value    *float64 `json:"limit"`
	Unit     string   `json:"unit,omitempty"`
	Origin   string   `json:"origin"`
}

func checkSite(path string) (*checkReport, error) {
	site, err := daemon.Load(path)
	if err != nil {
		return nil, err
	}
	r := &checkReport{Site: site.Name, Limits: []checkedLimit{}, Warnings: append([]config.Problem{}, site.Warnings...)}
	r.Destinations = describeDestinations(site)
	for _, b := range site.Buses {
		plan, err := b.Plan()
		if err != nil {
			return nil, inputError{err}
		}
		r.Buses = append(r.Buses, describeBus(b, plan))
	}
	limits, err := monitor.Limits(site.Site, site.Assets)
	if err != nil {
		return nil, config.Problems{{File: path, Message: err.Error()}}
	}
	for _, l := range limits {
		if l.Limit != nil {
			l.Limit = new(l.Unit.FromBase(*l.Limit))
		}
		r.Limits = append(r.Limits, checkedLimit{l.Name, l.Alarm, l.Priority.String(), l.Limit, l.Unit.String(), l.Origin})
	}
	return r, nil
}

func describeBus(b acquisition.Bus, plan acquisition.Plan) checkedBus {
	ms := func(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
	bus := checkedBus{Name: b.Name, Port: b.Port, Baud: b.Baud}
	if b.Baud != 0 {
		bus.Load = new(100 * plan.Load)
	}
	for i, p := range plan.Devices {
		d := checkedDevice{Name: p.Name, Slave: b.Devices[i].Slave, Interval: ms(b.Devices[i].Interval), WireTime: ms(p.WireTime), Period: ms(p.Period)}
		for _, r := range p.Requests {
			d.Requests = append(d.Requests, checkedRequest{r.Table.String(), r.Address, r.Count, r.Channels})
		}
		if buffer := b.Devices[i].Buffer; buffer != nil {
			d.Card = &checkedCard{Every: ms(buffer.Refill), WireTime: ms(p.BufferWireTime)}
			for _, r := range p.BufferRequests {
				d.Card.Requests = append(d.Card.Requests, checkedRequest{r.Table.String(), r.Address, r.Count, r.Channels})
			}
		}
		bus.Devices = append(bus.Devices, d)
	}
	return bus
}

// describeDestinations lists those that are coils last, bus by bus.
func describeDestinations(site *daemon.Site) []output.Spec {
	all := site.Specs()
	busOf := map[string]int{}
	for i, b := range site.Buses {
		for _, coil := range b.Outputs {
			busOf[coil.Name] = i + 1
		}
	}
	slices.SortStableFunc(all, func(a, b output.Spec) int { return busOf[a.Name] - busOf[b.Name] })
	return all
}
