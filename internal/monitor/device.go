package monitor

import (
	"fmt"
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// clearPolls is how many samples must be inside a plain limit to clear it.
const clearPolls = 15

// device records every poll, and holds channels against their plain limits.
type device struct {
	feed
	out      outlet
	channels []deviceChannel
}

type deviceChannel struct {
	*input
	field     field
	high, low *board.Point
}

func newDevice(now time.Time, c config.Device, out outlet) *device {
	d := &device{out: out}
	for i := range c.Channels {
		in := newInput(now, &c.Channels[i])
		unit := out.system.Output(in.Unit)
		d.inputs = append(d.inputs, in)
		d.channels = append(d.channels, deviceChannel{input: in, field: field{in.Name + unit.Suffix(), unit}})
	}
	return d
}

func (d *device) define(p *board.Panel) {
	d.defineNoData(p, alarms.Medium, "Check the device's power, wiring and sensor.")
	for i := range d.channels {
		c := &d.channels[i]
		if c.High != nil {
			c.high = p.AddWith(c.Name+"_high", c.plainLimit(false, "above"), *c.High)
		}
		if c.Low != nil {
			c.low = p.AddWith(c.Name+"_low", c.plainLimit(true, "below"), *c.Low)
		}
	}
}

func (c *deviceChannel) plainLimit(below bool, side string) board.Spec {
	// Noise easily puts the two or three samples of a slow poll inside the limit.
	off := min(max(clearPolls*c.Period, 2*time.Second), 5*time.Minute)
	return board.Spec{
		Priority:   alarms.Medium,
		Definition: alarms.Definition{Below: below, Off: alarms.Delay{Time: off}},
		NeedsLimit: true, Margin: 0.02, Unit: c.field.unit,
		Message: func(value, limit string) string {
			return fmt.Sprintf("%s is %s, %s its limit of %s.", c.Name, value, side, limit)
		},
		Action: fmt.Sprintf("Check the equipment that %s.%s measures.", c.Device, c.Name),
	}
}

func (d *device) read(r acquisition.Reading) {
	rec := d.out.record(record.Device, r.Time, len(d.channels))
	for i := range d.channels {
		c := &d.channels[i]
		c.take(r)
		c.high.Observe(c.latest.time, c.latest.value)
		c.low.Observe(c.latest.time, c.latest.value)
		if c.latest.good() && c.field.unit == c.Unit {
			rec.AddNumber(c.field.key, r.Samples[i].Value) // exact, with no round trip through base units
		} else {
			c.field.addSample(rec, c.latest)
		}
	}
	d.out.send(rec)
}

func (d *device) tick(now time.Time) { d.watchData(now) }

func (d *device) stop() {}
