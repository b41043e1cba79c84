package output

import "sync"

// Coil is a destination that a bus writes for it, under the name of one of the bus's outputs.
type Coil interface {
	Wanted() bool
	// Written takes the outcome of a write.
	Written(error)
}

// Coils is the buses' acquisition.Driver. It outlasts both buses and
// destinations, which a reload may replace apart. The zero value is ready.
type Coils struct{ byName sync.Map }

// Attach offers a coil to its bus until detach is called.
func (cs *Coils) Attach(name string, c Coil) (detach func()) {
	cs.byName.Store(name, c)
	return func() { cs.byName.CompareAndDelete(name, c) }
}

func (cs *Coils) find(name string) Coil {
	found, _ := cs.byName.Load(name)
	c, _ := found.(Coil)
	return c
}

// Wanted reports whether a coil should be on.
func (cs *Coils) Wanted(name string) bool {
	c := cs.find(name)
	return c != nil && c.Wanted()
}

// Written takes the outcome of a write to a coil.
func (cs *Coils) Written(name string, err error) {
	if c := cs.find(name); c != nil {
		c.Written(err)
	}
}
