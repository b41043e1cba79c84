package config

import (
	"slices"
	"strings"

	"rigfloor/acquisition"
	"rigfloor/alarms/notify"
)

// Horn is a horn or a stack light. Its coil is the bus's Output of the same name.
type Horn struct {
	Name, Bus string
	Filter    notify.Filter
	// WhileActive keeps it on after an acknowledgement, as suits a light.
	WhileActive bool
}

var hornWhile = OneOf(map[string]bool{"unacknowledged": false, "active": true}, nil)

func (r *Reader) readHorn(v *Value, names Namespace) {
	var h Horn
	var coil acquisition.Output
	o := v.Object()
	name := Need(o, "name", receiverName, &h.Name)
	bus := Need(o, "bus", PlainName, &h.Bus)
	Need(o, "slave", Integer(1, 247), &coil.Slave)
	address := Need(o, "coil", Integer(0, 65535), &coil.Address)
	Get(o, "while", hornWhile, &h.WhileActive)
	h.Filter = r.readFilter(o)
	o.Close()

	names.Claim(name, h.Name)
	if !v.OK() {
		return
	}
	i := slices.IndexFunc(r.Site.Buses, func(b acquisition.Bus) bool { return strings.EqualFold(b.Name, h.Bus) })
	if i < 0 {
		bus.Fail("there is no bus %q; %s", h.Bus, Offer(h.Bus, sortedKeys(r.BusNames)))
		return
	}
	b := &r.Site.Buses[i]
	for _, other := range b.Outputs {
		if other.Slave == coil.Slave && other.Address == coil.Address {
			address.Fail("%s already drives this coil; give each its own", other.Name)
		}
	}
	h.Bus, coil.Name = b.Name, h.Name
	b.Outputs = append(b.Outputs, coil)
	r.Site.Horns = append(r.Site.Horns, h)
}
