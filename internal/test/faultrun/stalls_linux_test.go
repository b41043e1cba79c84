package faultrun

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

// stalls measures how long the machine keeps a process from a CPU or the disk.
// The promise of one second assumes neither, so that time is not held against the daemon.
type stalls struct {
	mu    sync.Mutex
	spans []life
}

func watchStalls(t *testing.T, dir string) *stalls {
	const every = 20 * time.Millisecond
	f, err := os.Create(filepath.Join(dir, "witness"))
	must(t, err)
	s := &stalls{}
	var wg sync.WaitGroup
	wg.Go(func() {
		defer f.Close()
		for t.Context().Err() == nil {
			due := time.Now().Add(every)
			time.Sleep(every)
			_, _ = f.WriteAt([]byte{0}, 0) // only the time taken matters
			_ = f.Sync()
			s.mu.Lock()
			s.spans = append(s.spans, life{due, time.Now()})
			s.mu.Unlock()
		}
	})
	t.Cleanup(wg.Wait)
	return s
}

// within returns the time stalled between two instants.
func (s *stalls) within(from, to time.Time) (total time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, span := range s.spans {
		if span.to.After(from) && span.from.Before(to) {
			total += span.to.Sub(span.from)
		}
	}
	return total
}
