package e2e

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"golang.org/x/crypto/bcrypt"

	"rigfloor/internal/test/peertest"
)

func TestConsoleRunsAJob(t *testing.T) {
	t.Parallel()
	peertest.Require(t, "chromium")
	addr := peertest.FreeAddr(t)
	demo := startDemo(t, peertest.FreeAddr(t), "--http-listen", addr)
	demo.Await("the console's address", func() bool { return strings.Contains(demo.Stdout(), "Console http://"+addr) })
	var away atomic.Bool
	b := openBrowser(t, "http://"+addr+"/#/asset/makeup", func(m chromedp.ConsoleMessage) bool {
		return m.Source == "network" && (away.Load() || strings.HasSuffix(m.URL, "/connection") && strings.Contains(m.Text, "409"))
	})

	b.see(".gauge .reading", `^\d\d,\d{3}$`) // a pull under way
	b.see(".makeups [data-mark]", "")

	b.click("[data-act=connection]")
	b.click("dialog [value=slim-pipe]")
	b.write("dialog [name=by]", "night shift")
	// A switch is refused in the middle of a make-up, and the form stays for another try.
	b.await(`(document.querySelector("dialog form")?.requestSubmit(), !document.querySelector("dialog"))`)
	b.see("#connection", "slim-pipe.*NC38")

	// The demo's third joint is too tight, and its alarm waits for an acknowledgement. If the next joint
	// has been made by then, the row goes at once, so what its Shelve button does is kept beforehand.
	const over = `.alarm[data-key="makeup/over_torque"]`
	b.click(`nav a[href="#/alarms"]`)
	b.await(fmt.Sprintf("Boolean(window.shelve = document.querySelector(%q)?.onclick)", over+" [data-act=shelve]:not(:disabled)"))
	b.click(over + " [data-act=ack]")
	b.await(`fetch("api/v1/alarms/events").then(r => r.json()).then(all => all.some(e => e.alarm == "over_torque" && e.by == "night shift"))`)

	b.await("(shelve(), true)")
	b.write("dialog [name=reason]", "<b>new cell</b>\r")
	b.see(over+"[data-state=shelved]", "until .*<b>new cell</b>")
	b.click("[data-act=language]")
	b.see(over, "Torque excesivo.*Aplazada.*Deje de jalar")
	b.click("[data-act=language]")

	for page, text := range map[string]string{
		"asset/w5910": "Predicted.*Rating 320", "asset/tapper": "Cone", "health": "Link up", "reports": "Daily well report",
	} {
		b.click(fmt.Sprintf(`nav a[href="#/%s"]`, page))
		b.see("main", text)
	}
	b.click(`nav a[href="#/"]`)
	b.see(".gauge:not(.stale) .reading", `\d`)

	away.Store(true)
	for _, fault := range []struct{ begin, end func() }{{demo.Pause, demo.Resume}, {demo.Kill, demo.Restart}} {
		fault.begin()
		b.see(".banner.lost", "NO CONNECTION")
		b.see(".gauge.stale .reading", "^—$")
		fault.end()
		b.see(".gauge:not(.stale) .reading", `\d`)
	}
}

func TestConsoleLoginMetricUnitsAndSlowDevices(t *testing.T) {
	t.Parallel()
	peertest.Require(t, "chromium")
	hash, err := bcrypt.GenerateFromPassword([]byte("drill ahead"), bcrypt.DefaultCost)
	if err != nil {
		t.Fatal(err)
	}
	addr, cells := peertest.FreeAddr(t), startYard(t)
	startDaemon(t, t.TempDir(), fmt.Sprintf(`
site: yard
units: metric
http: {listen: %q, users: [{name: office, role: viewer, password_hash: %q}]}
buses:
  - name: floor
    port: tcp://%s
    timeout: 5s
    devices:
      - {name: cell, slave: 1, interval: 50ms, channels: [{name: pull, table: holding, address: %d, type: float32, order: ABCD, unit: lbf}]}
tongs:
  - {name: stuck, load: cell.pull, arm: 4 ft, connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}
`, addr, hash, cells.Addr, stuckPull))
	b := openBrowser(t, "http://"+addr+"/#/asset/stuck", func(m chromedp.ConsoleMessage) bool { return strings.HasSuffix(m.URL, "/login") })

	b.write("[name=user]", "office")
	b.write("[name=password]", "drill\r")
	b.see(".refusal", ".")
	b.write("[name=password]", " ahead\r")
	b.see(".gauge.over", "kN·m.*OVER MAXIMUM")
	b.see(".banner [data-act=ack]:disabled", "Acknowledge") // a viewer

	// A value is stale within 2 s of when the next is due, and not before it is due.
	b.await(`import("/static/stream.js").then(({live, fresh}) => {
		const stands = (period_s, age) => {
			live.values.set("probe", {record: {}, taken: performance.now() - 1000 * age});
			return Boolean(fresh({name: "probe", period_s}));
		};
		return stands(0.02, 0.5) && !stands(0.02, 1.8) && stands(60, 60.5) && !stands(60, 61.8);
	})`)

	b.click("[data-act=logout]")
	b.see(".login", "Password")
}
