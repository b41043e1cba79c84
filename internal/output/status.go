package output

import (
	"net/url"
	"strings"
	"sync"
	"time"
	"unicode"

	"go.uber.org/zap"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
)

// Status is a destination's health.
type Status struct {
	Connected bool
	Since     time.Time   // when Connected last changed
	Cause     phrase.Text // the latest fault, while not connected
	// Sent and Rejected count records; LiveDropped counts live values that
	// were due but never sent.
	Sent, Rejected, LiveDropped int64
}

// Err is the cause in English, or "" if there is none.
func (s Status) Err() string { return s.Cause.String() }

const (
	summaryInterval = 10 * time.Minute
	// maxCauses bounds the log lines in one summaryInterval, should a server
	// word every refusal differently.
	maxCauses = 8
)

// Tracker keeps a destination's Status and writes its log: each fault once,
// then a count every ten minutes. It is safe for concurrent use.
type Tracker struct {
	// Outage is the message logged for a failure to deliver. Change it before any use.
	Outage string

	log *zap.Logger

	mu      sync.Mutex
	status  Status
	logged  map[string]bool // causes logged since opened
	opened  time.Time
	repeats int    // faults not logged since opened
	latest  string // the last of them
	quietUp bool   // the loss was not logged, so the recovery is not either
}

// NewTracker returns the tracker of a destination that has yet to connect.
func NewTracker(log *zap.Logger) *Tracker {
	return &Tracker{
		Outage: "cannot deliver; records are kept and will be sent later",
		log:    log, status: Status{Since: time.Now()}, logged: map[string]bool{},
	}
}

// Status returns the present status.
func (t *Tracker) Status() Status {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.status
}

// Up notes that server works.
func (t *Tracker) Up(server string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.status.Connected {
		return
	}
	if !t.quietUp {
		t.log.Info("connected", zap.String("server", server))
	}
	t.status.Connected, t.status.Since, t.status.Cause = true, time.Now(), phrase.Text{}
	t.quietUp = true
}

// Down notes a failure to deliver, or with nil a clean stop.
func (t *Tracker) Down(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.status.Connected {
		t.status.Connected, t.status.Since = false, time.Now()
	}
	if err == nil {
		return
	}
	t.status.Cause = causeOf(err)
	if t.warn(t.Outage, t.status.Err()) {
		t.quietUp = false
	}
}

// Sent counts records that the destination has acknowledged.
func (t *Tracker) Sent(n int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.status.Sent += int64(n)
	t.summarise()
}

// Reject sets aside a record that can never be delivered, and counts it.
func (t *Tracker) Reject(q Queue, r *record.Record, reason string) {
	reason = brief(reason)
	q.SetAside(r, reason)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.status.Rejected++
	t.warn("record refused and set aside", r.Kind.String()+" of "+r.Name+": "+reason)
}

// Warn logs a fault that does not stop delivery.
func (t *Tracker) Warn(message string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.warn(message, brief(err.Error()))
}

// Unreadable logs a failure to read the store.
func (t *Tracker) Unreadable(err error) { t.Warn("cannot read the store", err) }

// warn reports whether it wrote to the log.
func (t *Tracker) warn(message, cause string) bool {
	key := message + strings.Map(dropDigit, cause) // ports and counts differ every time
	summarised := t.summarise()
	if summarised && key == message+strings.Map(dropDigit, t.latest) {
		t.logged[key] = true
	}
	if t.logged[key] || len(t.logged) >= maxCauses {
		t.repeats++
		t.latest = cause
		return summarised
	}
	t.logged[key] = true
	t.log.Warn(message, zap.String("cause", cause))
	return true
}

// summarise closes an interval that is over, and reports whether it logged.
func (t *Tracker) summarise() bool {
	if time.Since(t.opened) < summaryInterval {
		return false
	}
	repeats := t.repeats
	if repeats > 0 {
		t.log.Warn("faults repeated", zap.Int("times", repeats), zap.Time("since", t.opened),
			zap.String("latest", t.latest), zap.Bool("connected", t.status.Connected))
	}
	clear(t.logged)
	t.opened, t.repeats = time.Now(), 0
	return repeats > 0
}

func dropDigit(r rune) rune {
	if unicode.IsDigit(r) {
		return -1
	}
	return r
}

// Server names the server of a URL, without the parts that may hold credentials.
func Server(rawURL string) string {
	u, err := url.Parse(rawURL)
	if err != nil {
		return "" // the site file's readers refuse such a URL
	}
	return u.Scheme + "://" + u.Host
}
