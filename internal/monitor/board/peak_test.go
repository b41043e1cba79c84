package board

import (
	"testing"
	"time"
)

func TestThePeakOfAStandingAlarmSurvivesARestart(t *testing.T) {
	b := newBox(t)
	b.point.Observe(b.now, 90)
	b.point.Observe(b.now, 12)
	b.wait(time.Second)
	b.want("unacknowledged 11/10 x1 11 past 10")
	b.restart(time.Second)
	b.pull()
	b.want("unacknowledged 90/10 x1 90 past 10")
}

func TestAStandingOccurrenceOutdoesAnEarlierOne(t *testing.T) {
	b := newBox(t)
	b.pull(60)
	b.point.Observe(b.now, 12)
	id := b.state().OccurrenceID
	b.point.Observe(b.now, 90)
	b.wait(time.Second)
	b.want("unacknowledged 90/10 x2 90 past 10")
	if got := b.state().OccurrenceID; got != id || len(b.events) != 2 {
		t.Errorf("a worse value was taken for an occurrence: %d events, and the id %s became %s", len(b.events), id, got)
	}
}

func TestAWorseningValueIsSeldomSaved(t *testing.T) {
	b := newBox(t)
	saves := func(value func(second int) float64) (n int) {
		for i := range 60 {
			b.disk = nil
			b.point.Observe(b.now, value(i))
			if b.wait(time.Second); b.disk != nil {
				n++
			}
		}
		return n
	}
	rising := saves(func(i int) float64 { return float64(12 + i) })
	steady := saves(func(int) float64 { return 20 })
	if rising != 12 || steady != 1 { // the one is the end of the rise
		t.Errorf("%d saves in a minute's rise and %d in the next minute, want 12 and 1", rising, steady)
	}
}
