package makeup

// Idle reports that no joint is in hand: the line is slack, the last make-up
// has settled, and no snatch waits to be held against the next.
func (d *Detector) Idle() bool { return !d.busy() && d.snatch == nil && !d.stuck }

// Retune changes the settings of an idle Detector.
func (d *Detector) Retune(s Settings) { d.settings = s }
