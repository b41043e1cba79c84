package faultrun

import (
	"encoding/json"
	"net"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

const notifySection = `
notify:
  - {name: single, webhook: "http://%[1]s/single", group: 0s}
  - {name: grouped, webhook: "http://%[1]s/grouped", group: 1s}
`

var receivers = []string{"/single", "/grouped"}

// notice is one alarm in a message that the webhook took.
type notice struct {
	ID, Notice, Name, Alarm string
	Time                    time.Time
	Value                   float64
	receiver                string
}

// manner is how the webhook answers.
type manner int

const (
	accepts manner = iota
	refuses        // with 503
	hangs          // and then drops the connection
)

// webhook is the far end of both receivers.
type webhook struct {
	addr string
	stop func()

	mu      sync.Mutex
	manner  manner
	changed chan struct{}
	taken   []notice
}

func newWebhook(t *testing.T) *webhook {
	h := &webhook{addr: peertest.FreeAddr(t), changed: make(chan struct{})}
	h.listen(t)
	return h
}

func (h *webhook) listen(t *testing.T) {
	l, err := net.Listen("tcp", h.addr)
	must(t, err)
	server := &http.Server{Handler: h}
	go func() { _ = server.Serve(l) }() // it ends with Close
	h.stop = func() { server.Close() }
	t.Cleanup(h.stop)
}

func (h *webhook) set(m manner) {
	h.mu.Lock()
	defer h.mu.Unlock()
	close(h.changed)
	h.manner, h.changed = m, make(chan struct{})
}

func (h *webhook) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var message struct{ Alarms []notice }
	if json.NewDecoder(r.Body).Decode(&message) != nil {
		panic(http.ErrAbortHandler) // cut off by a kill; were it more, its notices would be missed
	}
	h.mu.Lock()
	manner, changed := h.manner, h.changed
	for _, n := range message.Alarms {
		if n.receiver = r.URL.Path; manner == accepts {
			h.taken = append(h.taken, n)
		}
	}
	h.mu.Unlock()
	switch manner {
	case accepts:
	case refuses:
		w.WriteHeader(http.StatusServiceUnavailable)
	case hangs:
		select {
		case <-changed:
		case <-r.Context().Done():
		}
		panic(http.ErrAbortHandler)
	}
}

func (h *webhook) notices() []notice {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clip(h.taken)
}

// untold returns the alarms among some events that a receiver has yet to hear of.
func (h *webhook) untold(events []event) (missing []event) {
	told := map[[2]string]bool{}
	for _, n := range h.notices() {
		if n.Notice == "raised" {
			told[[2]string{n.receiver, n.ID}] = true
		}
	}
	for _, e := range events {
		if e.State == "unacknowledged" && slices.ContainsFunc(receivers, func(to string) bool { return !told[[2]string{to, e.ID}] }) {
			missing = append(missing, e)
		}
	}
	return missing
}

// checkNotices checks that each notice is a stored event, unless a kill came before that could be synced.
func (r *rig) checkNotices() {
	stored := map[string]event{}
	var raised, unstored int
	for _, e := range r.eventsInStore() {
		if stored[e.ID] = e; e.kind == record.Alarm && e.State == "unacknowledged" {
			raised++
		}
	}
	notices := r.hook.notices()
	for _, n := range notices {
		e, ok := stored[n.ID]
		switch {
		case ok && (e.name != n.Name || e.Alarm != n.Alarm || !e.Time.Equal(n.Time) || e.Value != n.Value):
			r.Errorf("one id, two alarms: %+v and %+v", n, e)
		case ok:
		case slices.ContainsFunc(r.lives[:len(r.lives)-1], func(l life) bool {
			return l.holds(n.Time) && l.to.Sub(n.Time) <= syncGrace+r.stalls.within(n.Time, l.to)
		}):
			unstored++
		default:
			r.Errorf("at the webhook but not in the store: %+v%s", n, r.place(n.Time))
		}
	}
	r.Logf("%d alarms raised; %d notices at %d receivers, %d of them of an event that a kill kept from the store", raised, len(notices), len(receivers), unstored)
	if raised == 0 {
		r.Error("no alarm was raised, so the run proves nothing")
	}
}
