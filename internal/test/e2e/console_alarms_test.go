package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"rigfloor/internal/test/peertest"
)

// The channels of alarmFloor, which are in the order of their names and not of their priorities.
const (
	lowA = iota
	highB
	highC
	criticalD
	tongPull
)

var floorAlarms = [...]string{"pit/a_high", "pit/b_high", "pit/c_high", "pit/d_high"}

// alarmFloor is a console with alarms that come and go at once.
type alarmFloor struct {
	browser
	dials *dials
	api   backDoor
	// gate, while set, holds up each acknowledgement until it is closed.
	gate *atomic.Pointer[chan struct{}]
}

func startAlarmFloor(t *testing.T) alarmFloor {
	peertest.Require(t, "chromium")
	f := alarmFloor{dials: startDials(t), api: backDoor{t, peertest.FreeAddr(t)}, gate: new(atomic.Pointer[chan struct{}])}
	site := fmt.Sprintf(`site: yard
http: {listen: %q}
tongs: [{name: tong, load: pit.pull, arm: 4 ft, connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}]
buses:
  - name: floor
    port: tcp://%s
    timeout: 5s
    devices:
      - name: pit
        slave: 1
        interval: 50ms
        alarms: {no_data: {disabled: true}}
        channels:
          - {name: pull, address: %d, type: float32, unit: lbf}
`, f.api.addr, f.dials.addr, 2*tongPull)
	for i, priority := range []string{"low", "high", "high", "critical"} {
		site += fmt.Sprintf("          - {name: %c, address: %d, type: float32, high: {limit: 10, priority: %s, off_delay: 0s}}\n", 'a'+i, 2*i, priority)
	}
	startDaemon(t, t.TempDir(), site)
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: f.api.addr})
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if gate := f.gate.Load(); gate != nil && strings.HasSuffix(r.URL.Path, "/ack") {
			select {
			case <-*gate:
			case <-t.Context().Done():
			}
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(front.Close)
	f.browser = openBrowser(t, front.URL+"/#/alarms", func(m chromedp.ConsoleMessage) bool { return strings.Contains(m.Text, "409") })
	return f
}

func (f alarmFloor) raise(channels ...int) {
	for _, c := range channels {
		f.dials.set(c, 20)
		f.api.await(floorAlarms[c], "unacknowledged")
	}
}

func (f alarmFloor) clear(c int, state string) {
	f.dials.set(c, 0)
	f.api.await(floorAlarms[c], state)
}

// again gives an alarm that waits one more occurrence, which is milder.
func (f alarmFloor) again(c int) {
	f.clear(c, "returned_unacknowledged")
	f.dials.set(c, 15)
	f.api.await(floorAlarms[c], "unacknowledged")
}

func rowOf(c int) string { return fmt.Sprintf("main .alarm[data-key=%q]", floorAlarms[c]) }
func barOf(c int) string { return fmt.Sprintf(".banner[data-key=%q]", floorAlarms[c]) }

const ackButton = " [data-act=ack]"

func TestConsolePutsTheWorstFirstAndKeepsAHistory(t *testing.T) {
	t.Parallel()
	f := startAlarmFloor(t)
	f.resize(360, 640)
	f.raise(criticalD, highB, highC, lowA)
	f.order("main .alarm", "pit/d_high", "pit/c_high", "pit/b_high", "pit/a_high")
	f.see(barOf(criticalD)+" .more .high", "3 more")
	f.inSight(".banner .more")
	f.inSight(".banner" + ackButton)

	// A cleared alarm goes below every active one, and an acknowledged one below those that wait.
	f.clear(criticalD, "returned_unacknowledged")
	f.api.operate(floorAlarms[highC], "ack")
	f.order("main .alarm", "pit/b_high", "pit/a_high", "pit/c_high", "pit/d_high")
	f.see(barOf(highB)+".critical .more .critical", "3 more")
	f.see(`nav a[href="#/alarms"] .critical`, "4")

	f.again(highB)
	f.see(rowOf(highB), "×2.*2 times.*b is 20")

	// An asset's page lists its own alarms, and its gauge stays where it was.
	f.resize(800, 480)
	f.visit("#/asset/tong")
	f.see(".dial-panel .figures", "30,730")
	f.see(".own-alarms", "No alarms")
	place := func() string {
		return evaluate[string](f.browser, `document.querySelector(".gauge").getBoundingClientRect()`, "JSON.stringify")
	}
	before := place()
	f.dials.set(tongPull, 9000)
	f.see(".own-alarms"+ackButton, "Acknowledge")
	f.order(".own-alarms .alarm", "tong/over_torque")
	f.see(`nav a[href="#/asset/tong"] .high`, "1")
	f.inSight(".dial-panel .figures")
	if after := place(); after != before {
		t.Errorf("the gauge moved from %s to %s", before, after)
	}
	f.visit("#/")
	f.see(".tile h3 .high", "1")

	checkHistory(f)
}

func checkHistory(f alarmFloor) {
	for range 26 { // more than a page
		f.api.operate(floorAlarms[lowA], "shelve")
		f.api.operate(floorAlarms[lowA], "unshelve")
	}
	f.visit("#/history")
	f.see(".event[data-event=shelved]", "Shelved.*a: high.*By toolpusher · <i>swap</i> · until")
	f.fill("[name=name]", "tong")
	f.await(`location.hash == "#/history?name=tong" && document.querySelectorAll(".event").length == 1`)
	f.see(".event", "Raised.*Over-torque.*36,000")

	f.fill("[name=name]", "pit")
	f.fill("[name=alarm]", "a_high")
	f.await(`document.querySelectorAll(".event").length == 50`)
	f.click("[data-act=older]")
	f.await(`[...document.querySelectorAll(".event")].map(e => e.dataset.event).join() == "unshelved,shelved,raised"`)
	f.lack("[data-act=older]")
	csv := evaluate[string](f.browser, `fetch(document.querySelector("[data-act=csv]").href)`, "r => r.text()")
	if lines := strings.Count(csv, "\n"); lines != 1+53 || strings.Count(csv, "a_high") < 53 {
		f.t.Errorf("the CSV has %d lines, want a heading and the 53 events of one alarm:\n%.400s", lines, csv)
	}

	f.do("reload", chromedp.Reload())
	f.await(`document.querySelector("[name=alarm]").value == "a_high" && document.querySelectorAll(".event").length == 3`)
	f.fill("[name=to]", "2001-01-01T00:00")
	f.see(".history", "No events match")
	f.fill("[name=from]", "2002-01-01T00:00")
	f.see(".history .refusal", "must start before it ends")
	f.fill("[name=to]", "")
	f.click("[data-act=language]")
	f.see(".event", "Aplazada.*Por toolpusher.*a es 20, por encima de su límite de 10")
	f.await(`document.querySelector("[name=from]").value == "2002-01-01T00:00"`)
}

func TestConsoleAcknowledgesOnlyWhatWasOnTheScreen(t *testing.T) {
	t.Parallel()
	f := startAlarmFloor(t)
	f.resize(800, 480)
	mouse := func(s spot) chromedp.Action[chromedp.Void] { return chromedp.MouseClickXY(s.X, s.Y) }
	finger := func(s spot) chromedp.Action[chromedp.Void] { return chromedp.TapXY(s.X, s.Y) }
	// The page notes each acknowledgement as it is sent, so that a wrong one cannot be missed by looking too soon.
	f.await(`(window.sent = [], window.fetch = (send => (to, init) => (to.endsWith("/ack") && sent.push(to.split("/")[4]), send(to, init)))(fetch), true)`)
	wantSent := func(what string, alarms ...string) {
		t.Helper()
		if got := evaluate[string](f.browser, "sent.splice(0)", "String"); got != strings.Join(alarms, ",") {
			t.Fatalf("%s acknowledged %q, want %q", what, got, alarms)
		}
	}
	// The page's clock moves only when told to, so that a busy machine cannot make a tap late.
	f.await(`(window.now = performance.now(), performance.now = () => now, import("/static/stream.js").then(m => Boolean(window.live = m.live)))`)
	pass := func(ms int) { // and redraw
		f.await(fmt.Sprintf(`live.heard == now && (now += %d, dispatchEvent(new Event("visibilitychange")))`, ms))
	}
	settle := func(button string) spot {
		f.await(fmt.Sprintf(`Boolean(document.querySelector(%q)) || (live.heard == now && (now += 1000), false)`, button+":enabled"))
		return f.aim(button)
	}

	// It comes again while the dialog asks for a name.
	f.raise(highB)
	f.do("tap", finger(settle(barOf(highB)+ackButton)))
	f.see("dialog", "Your name")
	f.again(highB)
	f.write("dialog [name=by]", "driller\r")
	f.see("dialog .refusal", "has come again")
	f.click("dialog [type=button]")
	wantSent("the dialog", "b_high")

	// It comes again while the acknowledgement is on a slow link, and a second tap meanwhile sends nothing.
	f.see(barOf(highB), "×2")
	at, gate := settle(barOf(highB)+ackButton), make(chan struct{})
	f.gate.Store(&gate)
	f.do("tap twice", chromedp.Steps(finger(at), finger(at)))
	f.again(highB)
	close(gate)
	f.see("dialog .refusal", "has come again")
	f.click("dialog [type=button]")
	wantSent("a slow link", "b_high")
	if a := f.api.alarm(floorAlarms[highB]); a.State != "unacknowledged" || a.Occurrences != 3 {
		t.Fatalf("after two stale acknowledgements: %+v", a)
	}

	// The next alarm slides under the second tap.
	f.raise(lowA)
	for _, c := range []struct {
		what, first, next string
		press             func(spot) chromedp.Action[chromedp.Void]
	}{
		{"a finger on the bar", barOf(criticalD), barOf(highB), finger},
		{"a mouse on the list", rowOf(criticalD), rowOf(highB) + ":first-child", mouse},
		{"Enter", barOf(criticalD), barOf(highB), func(spot) chromedp.Action[chromedp.Void] { return chromedp.KeyEvent("\r") }},
	} {
		f.raise(criticalD)
		at := settle(c.first + ackButton)
		f.do("focus", chromedp.Focus(chromedp.CSS(c.first+ackButton)))
		f.do(c.what, c.press(at))
		f.see(c.next+ackButton, "")
		f.do(c.what, c.press(at))
		pass(500)
		f.do(c.what, c.press(at))
		wantSent(c.what, "d_high")
		f.clear(criticalD, "normal")
		f.lack(rowOf(criticalD))
	}

	// An alarm arrives as the button goes down, and is there to be pressed by the time that it comes up.
	at = settle(barOf(highB) + ackButton)
	f.raise(criticalD)
	f.see(barOf(criticalD)+ackButton, "")
	f.do("press", chromedp.MouseEvent(chromedp.MousePressed, at.X, at.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	settle(barOf(criticalD) + ackButton)
	f.do("release", chromedp.MouseEvent(chromedp.MouseReleased, at.X, at.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	wantSent("a press that began too soon")

	f.do("tap", finger(at))
	f.api.await(floorAlarms[criticalD], "acknowledged")
	wantSent("a tap that was meant", "d_high")
}
