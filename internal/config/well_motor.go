package config

import "rigfloor/engine/units"

// readMotor reads the channel of the prime mover's power or current.
func (r *Reader) readMotor(o *Object, buffered bool) *Channel {
	var name string
	v := Get(o, "motor", Reference, &name)
	if buffered && v.Given() {
		v.Forbid("a buffered card cannot be matched to live readings")
		return nil
	}
	return r.Channel(v, name, units.OfPower, units.OfCurrent)
}
