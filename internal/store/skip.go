package store

// Skip acknowledges every durable record without reading it, for a destination
// that has no use for the past. Call it before the first Next.
func (c *Cursor) Skip() {
	s := c.store
	s.mu.Lock()
	defer s.mu.Unlock()
	for class := c.from; class < classes; class++ {
		c.place.acked[class] = max(c.place.acked[class], s.head[class])
		c.ahead[class] = run{after: c.place.acked[class]}
	}
	c.place.urgent, c.place.skipped = true, true
}
