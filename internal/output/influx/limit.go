package influx

import "time"

const (
	// A batch is most of a small site's memory while it catches up, so only a
	// far server, where each round trip counts, gets a large one.
	nearBytes = 128 << 10
	farBytes  = 1 << 20
	farTrip   = 25 * time.Millisecond

	maxRecords = 5000
	// trialRecords are all that is asked for until a write has succeeded.
	trialRecords = 250
	// regrowAfter good writes, the limit doubles if it may.
	regrowAfter = 100
)

// limit is the size of the next request.
type limit struct {
	bytes    int // before compression
	records  int // as many as should fill it
	good     int // writes since bytes was last set
	quickest time.Duration
}

func newLimit() limit { return limit{bytes: nearBytes, records: trialRecords} }

// written takes in a request that succeeded.
func (l *limit) written(records, bytes int, took time.Duration) {
	if l.good++; l.good == 1 || took < l.quickest {
		l.quickest = took
	}
	if l.good == regrowAfter {
		ceiling := nearBytes
		if l.quickest > farTrip {
			ceiling = farBytes
		}
		l.bytes, l.good = min(2*l.bytes, ceiling), 0
	}
	l.records = min(1+l.bytes/(1+bytes/records), maxRecords)
}

func (l *limit) failed() { l.records = trialRecords }

// halve follows a request of so many bytes that proved too large.
func (l *limit) halve(bytes int) { l.bytes, l.good = min(l.bytes, max(bytes/2, 1)), 0 }
