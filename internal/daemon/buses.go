package daemon

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/acquisition"
	"rigfloor/internal/health"
	"rigfloor/internal/output"
)

// readingsQueued is a second of the largest site: 200 wells of two devices at 20 Hz.
const readingsQueued = 8192

// buses runs one poller a bus.
type buses struct {
	log      *zap.Logger
	running  []*bus
	readings chan acquisition.Reading
	failed   chan error
	coils    output.Coils
	dropped  atomic.Int64 // readings that the core had no room for
}

type bus struct {
	settings acquisition.Bus
	poller   *acquisition.Poller
	slowest  time.Duration
	began    time.Time
	lastGood atomic.Int64 // since began
	retried  atomic.Int64 // when a busy port was last tried, since began
	stop     func()
}

func newBuses(log *zap.Logger) *buses {
	return &buses{log: log, readings: make(chan acquisition.Reading, readingsQueued), failed: make(chan error, 1)}
}

// prepare returns the site's buses that are not running as they should be. It opens nothing.
func (bs *buses) prepare(site *Site) (added []*bus, err error) {
	for _, s := range site.Buses {
		if slices.ContainsFunc(bs.running, func(b *bus) bool { return b.is(s) }) {
			continue
		}
		b := &bus{settings: s, slowest: s.Timeout}
		if b.poller, err = acquisition.NewPoller(s, bs.log.Named("modbus")); err != nil {
			return nil, fmt.Errorf("bus %s: %w", s.Name, err)
		}
		b.poller.Drive(&bs.coils)
		for _, d := range site.Devices {
			if d.Bus == s.Name {
				b.slowest = max(b.slowest, d.Period)
			}
		}
		added = append(added, b)
	}
	return added, nil
}

func (b *bus) is(settings acquisition.Bus) bool { return reflect.DeepEqual(settings, b.settings) }

// keepOnly stops the buses that are not wanted as they are.
func (bs *buses) keepOnly(wanted []acquisition.Bus) {
	var stopping sync.WaitGroup
	bs.running = slices.DeleteFunc(bs.running, func(b *bus) bool {
		stays := slices.ContainsFunc(wanted, b.is)
		if !stays {
			stopping.Go(b.stop)
		}
		return !stays
	})
	stopping.Wait()
}

// start runs prepared buses.
func (bs *buses) start(added []*bus, busyIsFatal bool) {
	for _, b := range added {
		b.began = time.Now()
		b.stop = spawn(func(ctx context.Context) { bs.poll(ctx, b, busyIsFatal) })
		bs.running = append(bs.running, b)
	}
}

func (bs *buses) poll(ctx context.Context, b *bus, busyIsFatal bool) {
	for try := 0; ctx.Err() == nil; try++ {
		err := b.poller.Run(ctx, func(r acquisition.Reading) { bs.deliver(b, r) })
		switch {
		case err == nil:
		case busyIsFatal:
			select {
			case bs.failed <- fmt.Errorf("bus %s: %w", b.settings.Name, err):
			default:
			}
			return
		case try == 0:
			bs.log.Error("cannot poll; it will be tried again", zap.String("bus", b.settings.Name), zap.Error(err))
		}
		b.retried.Store(int64(time.Since(b.began)))
		output.Sleep(ctx, time.Second)
	}
}

func (bs *buses) deliver(b *bus, r acquisition.Reading) {
	if slices.ContainsFunc(r.Samples, func(s acquisition.Sample) bool { return s.Quality == acquisition.Good }) {
		b.lastGood.Store(int64(r.Time.Sub(b.began)))
	}
	select {
	case bs.readings <- r:
	default:
		bs.dropped.Add(1) // the monitors see a gap; the line must not wait
	}
}

func (b *bus) health() health.Bus {
	h := health.Bus{
		Name: b.settings.Name, Stats: b.poller.Stats(), Slowest: b.slowest,
		LastGood: b.began.Add(time.Duration(b.lastGood.Load())),
	}
	if tried := b.began.Add(time.Duration(b.retried.Load())); tried.After(h.Progress) {
		h.Progress = tried
	}
	return h
}
