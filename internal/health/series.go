package health

import (
	"maps"
	"slices"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

// SeriesInterval is the time between points of the health series.
const SeriesInterval = 5 * time.Second

// Layouts declares the health series.
var Layouts = []*record.Layout{daemonSeries, busSeries, destinationSeries}

var (
	daemonSeries      = &record.Layout{Kind: record.Health, Title: "Daemon", Meaning: "The daemon's health, under the name daemon."}
	busSeries         = &record.Layout{Kind: record.Health, Title: "Bus", Meaning: "The health of a bus, under the name bus:NAME."}
	destinationSeries = &record.Layout{Kind: record.Health, Title: "Destination", Meaning: "The health of a destination, under the name destination:NAME."}
)

// The fields of the health series.
var (
	OKField         = daemonSeries.Number("ok", "", "1 if the status is ok, else 0.")
	Uptime          = daemonSeries.Number("uptime_s", "s", "Time since the start.")
	StoreBytes      = daemonSeries.Number("store_bytes", "", "Size of the store.")
	StoreShare      = daemonSeries.Quantity("store", units.Pct, "That size as a share of its cap.")
	DroppedReadings = daemonSeries.Number("dropped_readings", "", "Polls that a box too slow had no room for.")
	Dropped         = daemonSeries.Family("dropped_{}", "(series|summary|event)", units.None, "Records of one class that a full store dropped.")

	LinkUp   = busSeries.Number("link_up", "", "1 if the port or connection is open, else 0.")
	BusLoad  = busSeries.Quantity("load", units.Pct, "Share of the time that the line is busy.")
	Polls    = busSeries.Number("polls", "", "Polls since the bus started.")
	Overruns = busSeries.Number("overruns", "", "Polls that came late.")
	Errors   = busSeries.Family("errors_{}", "[a-z_]+", units.None, "Polls that failed for one reason, as in `errors_timeout`.")

	Connected   = destinationSeries.Number("connected", "", "1 or 0.")
	Backlog     = destinationSeries.Number("backlog", "", "Records that wait for it.")
	BacklogAge  = destinationSeries.Number("backlog_age_s", "s", "Age of the oldest of them.")
	Sent        = destinationSeries.Number("sent", "", "Records that it has taken.")
	Rejected    = destinationSeries.Number("rejected", "", "Records that it refused, and that were set aside.")
	DroppedLive = destinationSeries.Number("dropped_live", "", "Live values that it was too slow for.")
)

// Records returns a point of the health series for the daemon, and for each
// bus and destination.
func (r Report) Records() []*record.Record {
	var all []*record.Record
	add := func(l *record.Layout, name string) record.Draft {
		d := l.New(name, r.Time, units.Oilfield)
		all = append(all, d.Record)
		return d
	}
	own := add(daemonSeries, Name)
	OKField.Add(own, one(r.Status == OK))
	Uptime.Add(own, r.Uptime)
	StoreBytes.Add(own, float64(r.Store.Size))
	StoreShare.Add(own, 100*float64(r.Store.Size)/float64(r.Store.Cap))
	DroppedReadings.Add(own, float64(r.DroppedReadings))
	for _, class := range classNames {
		Dropped.Member(class).Add(own, float64(r.Store.Dropped[class]))
	}
	for _, b := range r.Buses {
		b.addFields(add(busSeries, record.BusName(b.Name)))
	}
	for _, d := range r.Destinations {
		p := add(destinationSeries, "destination:"+d.Name)
		Connected.Add(p, one(d.Connected))
		Backlog.Add(p, float64(d.Backlog))
		BacklogAge.Add(p, d.BacklogAge)
		Sent.Add(p, float64(d.Sent))
		Rejected.Add(p, float64(d.Rejected))
		DroppedLive.Add(p, float64(d.LiveDropped))
	}
	return all
}

func (b BusReport) addFields(p record.Draft) {
	var polls, overruns uint64
	errors := map[string]uint64{}
	for _, d := range b.Devices {
		polls, overruns = polls+d.Polls, overruns+d.Overruns
		for kind, n := range d.Errors {
			errors[kind] += n
		}
	}
	LinkUp.Add(p, one(b.LinkUp))
	BusLoad.Add(p, b.Load)
	Polls.Add(p, float64(polls))
	Overruns.Add(p, float64(overruns))
	for _, kind := range slices.Sorted(maps.Keys(errors)) {
		Errors.Member(kind).Add(p, float64(errors[kind]))
	}
}

func one(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
