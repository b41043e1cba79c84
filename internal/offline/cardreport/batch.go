package cardreport

import (
	"context"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// InOrder runs jobs 0 to n-1 in parallel and yields their results in that
// order. Only a few run ahead, so memory does not grow with n.
func InOrder[T any](ctx context.Context, n int, job func(i int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		var running []chan T
		for i, next := 0, 0; i < n && ctx.Err() == nil; i++ {
			for ; next < min(n, i+2*runtime.GOMAXPROCS(0)); next++ {
				done := make(chan T, 1)
				running = append(running, done)
				go func(i int) { done <- job(i) }(next)
			}
			select {
			case result := <-running[0]:
				if running = running[1:]; !yield(i, result) {
					return
				}
			case <-ctx.Done():
			}
		}
	}
}

// PlotPaths names a plot for each file. Of several, card.csv with the path
// out.svg gets out-card.svg, and a second card.csv gets out-card-2.svg.
func PlotPaths(path string, files []string) []string {
	if len(files) == 1 {
		return []string{path}
	}
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	paths, taken := make([]string, len(files)), map[string]bool{}
	for i, file := range files {
		base := stem(path) + "-" + stem(filepath.Base(file))
		name := base
		for n := 2; taken[strings.ToLower(name)]; n++ { // some disks ignore letter case
			name = fmt.Sprintf("%s-%d", base, n)
		}
		taken[strings.ToLower(name)], paths[i] = true, name+filepath.Ext(path)
	}
	return paths
}

// quietFor is the least time between two lines of progress in a log.
const quietFor = 5 * time.Second

// Progress counts files on a terminal's last line, or seldom and in whole lines elsewhere.
type Progress struct {
	Out      io.Writer
	Terminal bool
	Total    int
	Last     time.Time // of the start, and then of each line
}

// Show says how many files are done.
func (p *Progress) Show(done int, now time.Time) {
	switch {
	case done == p.Total:
	case p.Terminal:
		fmt.Fprintf(p.Out, "\r%d of %d files", done, p.Total)
	case now.Sub(p.Last) >= quietFor:
		p.Last = now
		fmt.Fprintf(p.Out, "%d of %d files\n", done, p.Total)
	}
}

// Clear makes way for other output.
func (p *Progress) Clear() {
	if p.Terminal && p.Total > 1 {
		fmt.Fprint(p.Out, "\r\x1b[K")
	}
}
