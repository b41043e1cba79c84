package monitor

import (
	"slices"
	"time"
)

// causes makes one loss of data give one alarm. A dead bus suppresses the
// no_data alarms of all that depends on it, and a blind asset those of its
// devices: the asset's alarm names the channel, and says what is at stake.
type causes []dependent

// dependent is a feed, and what may explain its silence.
type dependent struct {
	feed  *feed
	buses map[*Input]*bus
	// covered holds a device's inputs that an asset's alarm reports.
	covered []*Input
}

type channelKey struct {
	device string
	index  int
}

func findCauses(watches []watch) causes {
	busOf, reported := map[string]*bus{}, map[channelKey]bool{}
	var devices, assets []*feed
	for _, w := range watches {
		switch f := &w.base.feed; {
		case w.base.line != nil:
			for _, name := range w.base.devices() {
				busOf[name] = w.base.line
			}
		case w.base.device:
			devices = append(devices, f)
		default:
			assets = append(assets, f)
			for _, in := range f.inputs {
				if f.noData != nil {
					reported[channelKey{in.Device, in.Index}] = true
				}
			}
		}
	}
	var all causes
	for i, f := range slices.Concat(devices, assets) {
		d := dependent{feed: f, buses: map[*Input]*bus{}}
		for _, in := range f.inputs {
			d.buses[in] = busOf[in.Device]
			if i < len(devices) && reported[channelKey{in.Device, in.Index}] {
				d.covered = append(d.covered, in)
			}
		}
		all = append(all, d)
	}
	return all
}

func (c causes) tick(now time.Time) {
	for _, d := range c {
		d.feed.noData.Suppress(now, d.explained(now))
	}
}

func (d dependent) explained(now time.Time) bool {
	missing, announced := false, d.feed.noData.Abnormal() && !d.feed.noData.Suppressed()
	for _, in := range d.feed.inputs {
		if !in.Missing(now) {
			continue
		}
		missing = true
		if b := d.buses[in]; b != nil && b.explains(now, announced) || slices.Contains(d.covered, in) {
			return true
		}
	}
	// Data is back, so let a suppressed alarm run out its off delay in silence.
	return !missing && d.feed.Fault.IsZero() && d.feed.noData.Suppressed()
}
