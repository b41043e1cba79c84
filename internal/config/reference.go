package config

import (
	"slices"
	"strings"

	"rigfloor/engine/units"
)

// channelIndex finds channels by DEVICE.CHANNEL.
type channelIndex struct {
	byName map[string]*Channel // lower case; nil for a channel whose unit was unreadable
	names  []string
	// unsure holds the devices with a channel whose name was unreadable, and
	// partial says the same of a device. References that might mean one of
	// those are not reported.
	unsure  map[string]bool
	partial bool
	devices []string
}

func (x *channelIndex) add(c *Channel, unitKnown bool) {
	name := c.Device + "." + c.Name
	if !unitKnown {
		c = nil
	}
	x.byName[strings.ToLower(name)] = c
	x.names = append(x.names, name)
}

// inDoubt says whether an earlier error may be why a reference finds nothing.
func (x *channelIndex) inDoubt(reference string) bool {
	device, _, _ := strings.Cut(strings.ToLower(reference), ".")
	return x.unsure[device] || x.partial && !slices.Contains(x.devices, device)
}

// Reference reads the name of a channel, for Reader.Channel to find.
var Reference = Kind[string]{Form: "a channel, as DEVICE.CHANNEL", Parse: OneLine}

// Channel returns the channel that v names, or nil if there is none to use.
func (r *Reader) Channel(v *Value, name string, dimensions ...units.Dimension) *Channel {
	x := &r.channels
	if !v.OK() {
		return nil
	}
	c, known := x.byName[strings.ToLower(name)]
	switch {
	case c != nil && slices.Contains(dimensions, c.Unit.Dimension()):
		found := *c
		return &found
	case c != nil && c.Unit == units.None:
		v.Fail("%s has no unit; give that channel a unit of %s", name, anyOf(dimensions))
	case c != nil:
		v.Fail("%s is in %s, a unit of %s; name a channel of %s", name, c.Unit, c.Unit.Dimension(), anyOf(dimensions))
	case known || v.doc.full() || x.inDoubt(name):
		v.markFailed()
	default:
		v.Fail("there is no channel %q; %s", Shorten(name), Offer(name, x.names))
	}
	return nil
}

func anyOf(dimensions []units.Dimension) string {
	words := make([]string, len(dimensions))
	for i, d := range dimensions {
		words[i] = d.String()
	}
	return strings.Join(words, " or ")
}

// HasChannel says whether DEVICE.CHANNEL is in the site file, with or without faults.
func (r *Reader) HasChannel(name string) bool {
	_, known := r.channels.byName[strings.ToLower(name)]
	return known
}

// Device returns the device that v names, or nil if there is none to use.
func (r *Reader) Device(v *Value, name string) *Device {
	i := slices.IndexFunc(r.Site.Devices, func(d Device) bool { return strings.EqualFold(d.Name, name) })
	switch {
	case !v.OK():
	case i >= 0:
		return &r.Site.Devices[i]
	case r.channels.partial:
		v.markFailed()
	default:
		v.Fail("there is no device %q; %s", Shorten(name), Offer(name, r.channels.devices))
	}
	return nil
}
