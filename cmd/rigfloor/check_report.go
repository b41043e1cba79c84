package main

import (
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/output"
)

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
		r.Limits = append(r.Limits, checkedLimit{l.Name, l.Alarm, l.Priority.String(), l.Value, l.Unit.String(), l.Origin})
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
