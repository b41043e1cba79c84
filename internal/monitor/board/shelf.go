package board

import "time"

const (
	// clockStep is the least disagreement of the two clocks that counts as a step.
	clockStep = time.Second
	// shelfSaveEvery bounds what a shelving gains from a restart with a slow clock.
	shelfSaveEvery = time.Minute
)

// shelf keeps a shelving to its length, whatever the wall clock does.
type shelf struct {
	left time.Duration // as last saved
	// promised is the end that was saved before a restart. The clock may have
	// been wrong at the start, so correcting it must not move the end past this.
	promised time.Time
}

// Tick saves peaks, and ends the shelvings whose time is up. uptime is from a clock
// that never steps: when the wall clock does, their ends move with it.
func (b *Board) Tick(now time.Time, uptime time.Duration) {
	wall := now.Round(0)
	booted, step := wall.Add(-uptime), time.Duration(0)
	if b.booted.IsZero() {
		b.booted = booted
	} else if d := booted.Sub(b.booted); d.Abs() >= clockStep {
		b.booted, step = booted, d
	}
	for _, p := range b.points {
		if !p.alarm.Memory().ShelvedUntil.IsZero() {
			p.runShelf(wall, step)
		}
		p.keepPeak(uptime)
	}
}

func (p *Point) runShelf(now time.Time, step time.Duration) {
	until := p.alarm.Memory().ShelvedUntil.Add(step)
	if promised := p.shelf.promised; !promised.IsZero() && until.After(promised) {
		until = promised
	}
	p.alarm.Shelve(until)
	if p.operate(func() bool { return p.alarm.Expire(now) }) {
		p.journal(now, "shelving_expired")
		return
	}
	if left := until.Sub(now); step != 0 || p.shelf.left-left >= shelfSaveEvery {
		p.shelf.left = left
		p.board.journal.Save(p.spec.key(), p.saved())
	}
	if step != 0 {
		p.board.journal.Present(p.record())
	}
}

// resumeShelf goes by the wall clock, but gives no more time than was left.
func (p *Point) resumeShelf(now time.Time, s Saved) {
	if s.ShelvedUntil.IsZero() {
		return
	}
	p.shelf = shelf{left: s.ShelfLeft, promised: s.ShelvedUntil}
	if latest := now.Round(0).Add(s.ShelfLeft); latest.Before(s.ShelvedUntil) {
		p.alarm.Shelve(latest)
	}
}
