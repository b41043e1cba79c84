package daemon

import (
	"slices"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"
	"go.uber.org/zap"

	"rigfloor/internal/health"
)

// dropSummary is the least time between log lines about dropped readings.
const dropSummary = 10 * time.Minute

// parts are the buses and services that run. The lists are never changed.
type parts struct {
	buses    []*bus
	services []*service
}

func (d *daemon) publishParts() {
	d.running.Store(&parts{slices.Clone(d.buses.running), slices.Clone(d.services)})
}

// snapshot is safe from any goroutine, and needs nothing of the core.
func (d *daemon) snapshot() health.Snapshot {
	now, p := time.Now(), d.running.Load()
	s := health.Snapshot{
		Time: now, Uptime: now.Sub(d.began), CoreProgress: *d.core.progress.Load(),
		DroppedReadings: d.buses.dropped.Load(), Store: d.store.Stats(),
	}
	for _, b := range p.buses {
		h := b.health()
		h.Intervals = map[string]time.Duration{}
		for _, device := range b.settings.Devices {
			h.Intervals[device.Name] = device.Interval
		}
		s.Buses = append(s.Buses, h)
	}
	for _, svc := range p.services {
		if !svc.server {
			dest := health.Destination{Name: svc.name, Status: svc.sender.Status()}
			if svc.cursor != nil {
				dest.Backlog, dest.Oldest = svc.cursor.Backlog()
			}
			s.Destinations = append(s.Destinations, dest)
		}
	}
	return s
}

func (d *daemon) Report() health.Report { return d.snapshot().Report() }

// checks is what checkHealth remembers.
type checks struct {
	lastSeries, lastDropLog time.Time
	dropped                 int64
}

// checkHealth feeds the alarms, the series and the watchdog. If the core has
// stuck, so does this, and the watchdog goes hungry.
func (d *daemon) checkHealth() {
	s := d.snapshot()
	due := s.Time.Sub(d.checks.lastSeries) > health.SeriesInterval-time.Second/2
	if due {
		d.checks.lastSeries = s.Time
	}
	d.core.do(func() {
		d.core.health.Observe(s)
		if due {
			for _, r := range s.Report().Records() {
				d.core.record(r)
			}
		}
	})
	d.store.DamageTold(s.Store)
	if s.DroppedReadings > d.checks.dropped && s.Time.Sub(d.checks.lastDropLog) > dropSummary {
		d.Log.Warn("readings were dropped, since the box cannot keep up", zap.Int64("count", s.DroppedReadings-d.checks.dropped))
		d.checks.dropped, d.checks.lastDropLog = s.DroppedReadings, s.Time
	}
	if status, _ := s.Verdict(); status != health.Stalled {
		notifySystemd(systemd.SdNotifyWatchdog)
	}
}
