package store

// Position is how far a cursor has been acknowledged, in each class. The zero
// value is before the first record.
type Position = marks

// Position returns that of the named cursor, whether or not it is followed.
func (s *Store) Position(name string) Position {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.places[name]; p != nil {
		return p.acked
	}
	return Position{}
}

// Rewind takes back the acknowledgements since an earlier position, so that
// those records come again if they are still kept. It never moves forward.
// What Next has returned and is not yet acknowledged stays ahead of them.
func (c *Cursor) Rewind(to Position) {
	c.filling.Lock()
	defer c.filling.Unlock()
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.store
	s.mu.Lock()
	defer s.mu.Unlock()
	p, before := c.place, c.place.acked
	for class := c.from; class < classes; class++ {
		p.acked[class] = min(p.acked[class], max(to[class], s.tail[class]))
	}
	if p.acked == before {
		return
	}
	for class := range classes {
		c.ahead[class] = run{after: p.acked[class]}
	}
	for i := range c.out {
		c.out[i].ordinal = 0 // so that its Ack does not undo this
	}
	p.moved, p.urgent = true, true
	s.announce()
}
