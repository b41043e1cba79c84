package board

import "time"

// peakEvery bounds what a restart loses of a worsening value, and spares the flash.
const peakEvery = 5 * time.Second

// keptPeak is what was last saved of a standing occurrence's peak.
type keptPeak struct {
	behind bool          // the value has been worse since
	next   time.Duration // the uptime before which it is not saved again
}

// keepPeak saves the peak of a standing occurrence. Where several have joined it
// shows the peak too, since one that is shown as the worst must not be outdone.
func (p *Point) keepPeak(uptime time.Duration) {
	if !p.kept.behind || uptime < p.kept.next || !p.Abnormal() {
		return
	}
	p.kept = keptPeak{next: uptime + peakEvery}
	if p.tally.Occurrences > 1 {
		p.conclude()
		p.update()
	} else {
		p.board.journal.Save(p.spec.key(), p.saved())
	}
}

// unshownPeak returns the peak of the latest occurrence, if its account has a milder value.
func (p *Point) unshownPeak() *float64 {
	if v := p.tally.Value; v != nil && p.severity(p.peak) > p.severity(*v) {
		return new(p.peak)
	}
	return nil
}
