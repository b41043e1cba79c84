package commission

import (
	"fmt"
	"io"
	"time"
)

const clockTime = "15:04:05.000"

// tracer keeps the last fault, and writes frames in hex if it has somewhere to.
type tracer struct {
	out     io.Writer // may be nil
	fault   error
	sentAt  time.Time
	heardAt time.Time
	heard   []byte
}

func (t *tracer) Sent(at time.Time, frame []byte) {
	t.flush()
	if t.sentAt = at; t.out != nil {
		fmt.Fprintf(t.out, "%s > % X\n", at.Format(clockTime), frame)
	}
}

// Heard gathers the pieces of a reply into one line.
func (t *tracer) Heard(at time.Time, data []byte) {
	const longestFrame = 260
	if len(t.heard) >= longestFrame {
		t.flush()
	}
	if t.out != nil {
		t.heardAt, t.heard = at, append(t.heard, data...)
	}
}

func (t *tracer) Failed(err error) { t.fault = err }

func (t *tracer) flush() {
	if len(t.heard) == 0 {
		return
	}
	after := "before any request"
	if !t.sentAt.IsZero() {
		after = fmt.Sprintf("%.1f ms", t.heardAt.Sub(t.sentAt).Seconds()*1000)
	}
	fmt.Fprintf(t.out, "%s < % X  (%s)\n", t.heardAt.Format(clockTime), t.heard, after)
	t.heard = t.heard[:0]
}
