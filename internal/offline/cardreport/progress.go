package cardreport

import (
	"fmt"
	"io"
	"time"
)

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
