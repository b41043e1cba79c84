package config

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
)

const (
	leastCardPoints, mostCardPoints = 16, 4096
	// usualRefill budgets for a new card on every stroke at 12 spm.
	usualRefill = 5 * time.Second
)

// Card says what the buffer of a dynamometer means. Its arrays are position, then load.
type Card struct {
	// Serial changes with each card. It counts strokes, or else is a time stamp.
	Serial Channel
	Counts bool
	// One of these times the card. Period is in seconds.
	Period, Speed *Channel
	PointInterval time.Duration
	// Every is the time between cards, if that is more than a stroke.
	Every                  time.Duration
	PositionUnit, LoadUnit units.Unit
	// Closed means that the last point repeats the first; Reversed, that the newest is first.
	Closed, Reversed bool
}

var ownChannel = Kind[string]{Form: "the name of one of this device's channels", Parse: OneLine}

// readCard reads a device's card section, once its channels are known.
func readCard(v *Value, d *Device, wire *acquisition.Device) {
	c, b := &Card{}, &acquisition.Buffer{}
	var serialName, countName, periodName, speedName string
	o := v.Object()
	counter := Get(o, "counter", ownChannel, &serialName)
	stamp := Get(o, "time_stamp", ownChannel, &serialName)
	Need(o, "points", Integer(leastCardPoints, mostCardPoints), &b.Points)
	count := Get(o, "count", ownChannel, &countName)
	period := Get(o, "period", ownChannel, &periodName)
	spm := Get(o, "speed", ownChannel, &speedName)
	spacing := Get(o, "point_interval", Positive(Duration).Where(func(d time.Duration) bool { return d <= time.Second }, "a second or less"), &c.PointInterval)
	Get(o, "every", Positive(Duration).Where(func(d time.Duration) bool { return d <= 24*time.Hour }, "a day or less"), &c.Every)
	Get(o, "closed", Flag, &c.Closed)
	Get(o, "reversed", Flag, &c.Reversed)
	const cure = "give the address, type and unit of its first point"
	position, load := o.NeedSection("position", cure), o.NeedSection("load", cure)
	o.Close()

	b.Arrays = []acquisition.Array{
		readArray(position, "card position", units.OfLength, &c.PositionUnit, b.Points),
		readArray(load, "card load", units.OfForce, &c.LoadUnit, b.Points),
	}
	if !v.Given() {
		return
	}
	Exclusive(counter, stamp)
	Exclusive(period, spm, spacing)
	if stamp.Absent() {
		counter.Require("name the channel that changes with each card, as counter or time_stamp")
	}
	if spm.Absent() && spacing.Absent() {
		period.Require("say how long a card takes, with period, speed or point_interval")
	}
	if s := cmp.Or(d.find(counter, serialName, units.Dimensionless), d.find(stamp, serialName, units.Dimensionless)); s != nil {
		c.Serial, c.Counts, b.Serial = *s, counter.Given(), s.Name
	}
	if n := d.find(count, countName, units.Dimensionless); n != nil {
		b.Count = n.Name
	}
	c.Period, c.Speed = d.find(period, periodName, units.Dimensionless), d.find(spm, speedName, units.OfSpeed)
	if position.OK() && load.OK() && overlap(b.Arrays[0], b.Arrays[1], b.Points) {
		load.Fail("shares registers with position; check the addresses and points, and give interleaved arrays a stride")
	}
	b.Refill = cmp.Or(c.Every, usualRefill)
	d.Card, wire.Buffer = c, b
}

// find returns the device's own channel that v names, or nil.
func (d *Device) find(v *Value, name string, want units.Dimension) *Channel {
	if !v.OK() {
		return nil
	}
	var names []string
	for _, c := range d.Channels {
		names = append(names, c.Name)
		if !strings.EqualFold(c.Name, name) && !strings.EqualFold(d.Name+"."+c.Name, name) {
			continue
		}
		switch {
		case c.Unit.Dimension() == want:
			return &c
		case want == units.Dimensionless:
			v.Fail("%s is in %s; name a channel without a unit", name, c.Unit)
		default:
			v.Fail("give the channel %s a unit of %s", name, want)
		}
		return nil
	}
	v.Fail("this device has no channel %q; %s", Shorten(name), Offer(name, names))
	return nil
}

func readArray(v *Value, name string, want units.Dimension, u *units.Unit, points int) acquisition.Array {
	a := acquisition.Array{Channel: acquisition.Channel{Name: name}}
	o := v.Object()
	from := Get(o, "table", Table, &a.Table)
	at := Need(o, "address", Address, &a.Address)
	wire := Need(o, "type", WireType, &a.Type)
	Get(o, "order", ByteOrder, &a.Order)
	stride := Get(o, "stride", Integer(1, 125), &a.Stride)
	unit := Need(o, "unit", UnitName, u)
	Get(o, "scale", scaleFactor, &a.Scale)
	offset, noData := o.Later("offset", ownForm), o.Later("no_data", noDataForm)
	o.Close()

	size := a.Type.Registers()
	a.Stride = cmp.Or(a.Stride, size)
	switch {
	case !at.OK() || !wire.OK() || !unit.OK():
	case a.Table != acquisition.Holding && a.Table != acquisition.Input:
		from.Fail("a card is held in registers; use holding or input")
	case a.Type == acquisition.Bool:
		wire.Fail("a card's points are numbers, not bits")
	case u.Dimension() != want:
		unit.Fail("%s is a unit of %s; give a unit of %s", *u, u.Dimension(), want)
	case a.Stride < size:
		stride.Fail("a %s takes %d registers, so the stride must be at least that", a.Type, size)
	case a.Address+(points-1)*a.Stride+size > 1<<16:
		at.Fail("%d points from here run past the last register, 65535; check the address", points)
	default:
		Read(offset, InUnit(*u), &a.Offset)
		a.NoData = readNoData(noData, a.Type)
	}
	return a
}

func overlap(a, b acquisition.Array, points int) bool {
	if a.Table != b.Table {
		return false
	}
	for i := range points * b.Type.Registers() {
		at := b.Address + i/b.Type.Registers()*b.Stride + i%b.Type.Registers() - a.Address
		if at >= 0 && at/a.Stride < points && at%a.Stride < a.Type.Registers() {
			return true
		}
	}
	return false
}

// checkCardRead warns of a card that is too slow to read, or whose blocks hold up another device.
func checkCardRead(v *Value, b acquisition.Bus, i int, p acquisition.DevicePlan) {
	d := b.Devices[i]
	if d.Buffer == nil {
		return
	}
	if takes := p.Period + p.BufferWireTime + time.Duration(len(p.BufferRequests))*d.Pause; takes > d.Buffer.Refill {
		v.Warn("noticing and reading a card takes up to %s, so one that changes every %s may be thrown away; shorten the interval, raise the baud rate, or set card.every if cards come less often",
			Rounded(takes), d.Buffer.Refill)
	}
	if b.Baud == 0 {
		return
	}
	largest := slices.MaxFunc(p.BufferRequests, func(x, y acquisition.Request) int { return x.Count - y.Count }).Count
	const bitsPerRegister = 20
	holds := time.Duration(largest*bitsPerRegister) * time.Second / time.Duration(b.Baud)
	for j, other := range b.Devices {
		if j != i && other.Interval > 0 && holds > other.Interval {
			v.Warn("a block of the card holds the line for over %s, so %s will miss polls; lower max_registers", Rounded(holds), other.Name)
			return
		}
	}
}
