package monitor

import (
	"reflect"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/sensor"
)

// check judges a channel once a reading, for every input that follows it.
type check struct {
	channel config.Channel
	sensor  *sensor.Check
	verdict sensor.Verdict // on the reading in hand
}

// checks holds the checks of each device.
type checks map[string][]*check

// renewed returns a site's checks. That of an unchanged channel carries on, so
// a reload does not forget a drifted zero.
func (all checks) renewed(site *config.Site) checks {
	next := checks{}
	for _, d := range site.Devices {
		for _, c := range d.Channels {
			if c.Checks == (config.Checks{}) {
				continue
			}
			k := all.of(c)
			if k == nil || !reflect.DeepEqual(k.channel, c) {
				k = &check{channel: c, sensor: sensor.New(c)}
			}
			next[d.Name] = append(next[d.Name], k)
		}
	}
	return next
}

func (all checks) of(c config.Channel) *check {
	for _, k := range all[c.Device] {
		if k.channel.Index == c.Index {
			return k
		}
	}
	return nil
}

// attach gives each input the check of its channel.
func (all checks) attach(watches []watch) {
	for _, w := range watches {
		for _, in := range w.base.all {
			if in.check = all.of(in.Channel); in.zero != nil {
				in.SetZero(*in.zero)
			}
		}
	}
}

func (all checks) judge(r acquisition.Reading) {
	for _, k := range all[r.Device] {
		if s := r.Samples[k.channel.Index]; s.Quality == acquisition.Good {
			k.verdict = k.sensor.Judge(s.Time, k.channel.Unit.ToBase(s.Value))
		}
	}
}
