package e2e

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"rigfloor/configs"
	"rigfloor/internal/test/peertest"
)

// The channels of metricYard.
const (
	linePull = iota
	tapPressure
	tapFlow
)

// metricYard takes its HTTP address, its gateway's, the well's date of installation and the hot tap's alarms.
const metricYard = `site: yard
units: metric
http: {listen: %q}
buses:
  - name: floor
    port: tcp://%s
    timeout: 5s
    devices:
      - name: pack
        slave: 1
        interval: 100ms
        channels:
          - {name: pull, address: 0, type: float32, unit: lbf}
          - {name: p, address: 2, type: float32, unit: psi}
          - {name: q, address: 4, type: float32, unit: L/min}
      - {name: dyno, slave: 2, interval: 100ms, alarms: {no_data: {disabled: true}}, channels: [{name: load, address: 0, type: float32, unit: lbf}]}
  - name: pad
    port: tcp://127.0.0.1:1
    devices:
      - {name: beam, slave: 3, interval: 100ms, channels: [{name: position, address: 0, type: float32, unit: in}]}
tongs:
  - {name: tong, load: pack.pull, arm: 4 ft, settle: 500ms, min_pull: 100ms, max_gap: 30s, connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}
wells:
  - {name: well, load: dyno.load, position: beam.position, installed: %s}
hottaps:
  - {name: tap, pressure: pack.p, flow: pack.q, design: tap.yaml, settle: 500ms, alarms: {%s}}
`

func TestConsoleFiguresUpkeepHealthAndReports(t *testing.T) {
	t.Parallel()
	peertest.Require(t, "chromium")
	dir, d, api := t.TempDir(), startDials(t), backDoor{t, peertest.FreeAddr(t)}
	machine, err := configs.Files.ReadFile("hottap-tbl-0664.yaml")
	if err != nil {
		t.Fatal(err)
	}
	peertest.WriteFile(t, dir, "tap.yaml", string(machine))
	installed := time.Now().AddDate(0, 0, -3)
	site := func(tapAlarms string) string {
		return fmt.Sprintf(metricYard, api.addr, d.addr, installed.Format(time.DateOnly), tapAlarms)
	}
	daemon := startDaemon(t, dir, site("stall: {priority: critical, on_delay: 0s}"))
	b := openBrowser(t, "http://"+api.addr+"/#/asset/tong", func(chromedp.ConsoleMessage) bool { return false })

	checkTongDigits(b, d)

	// The machine gives 4.059 ft-lbf a psi, and is overloaded at 250.1 ft-lbf.
	b.visit("#/asset/tap")
	b.see(".chart", "Limit 0.339\u00a0kN·m") // before any cut
	d.set(tapPressure, 55)
	b.see(".tap .figure", "^Torque0.303kN·m$")
	b.see(".tap [data-mark=stall].critical", "Stall")
	d.set(tapPressure, 0)
	b.see(".cuts [data-mark=stall].critical", "Stall")
	peertest.WriteFile(t, dir, "site.yaml", site("overload: 200 N*m"))
	daemon.Signal(syscall.SIGHUP)
	b.see(".chart", "Limit 0.200\u00a0kN·m")
	b.see(".cuts [data-mark=stall].high", "Stall")

	checkUpkeep(b, installed)
	checkDeadDevices(b, api)
	checkReportPeriods(b)

	for _, size := range [][2]int64{{360, 640}, {800, 480}} {
		b.resize(size[0], size[1])
		for _, page := range []string{"", "alarms", "asset/tong", "asset/tap", "asset/well", "history", "health", "reports"} {
			b.visit("#/" + page)
			b.await(`!document.body.textContent.includes("Cargando")`)
			b.await(`[document.documentElement, ...document.querySelectorAll(".panel, .banner, nav")].every(e => e.scrollWidth <= e.clientWidth)`)
			if english := evaluate[string](b, `document.body.innerText.match(/.*\b(the|is|of|and|not|with|from|to|alarms?|data|down)\b.*/i)`, "m => m?.[0] ?? ''"); english != "" {
				t.Errorf("English on the Spanish page %q: %s", page, english)
			}
		}
	}
}

func checkTongDigits(b browser, d *dials) {
	b.see(".dial-panel .figures", "Max41.66kN·m")
	d.set(linePull, 7682.6) // 30,730.4 ft-lbf, a hair over the window
	b.see(".gauge.over .reading", `^41\.665$`)
	b.see(".dial-panel .figures", "Max41.664kN·m")
	b.see(".own-alarms", "Over-torque")
	d.set(linePull, 0)
	b.see(".makeups tbody tr", "Over41.665 kN·m >\u00a041.664")

	for _, c := range []struct {
		value              float64
		unit, bounds, want string
	}{
		{30730.3, "ft-lbf", "high: 30729.9", "30,730.3"},
		{30729.6, "ft-lbf", "high: 30729.9", "30,730"},
		{25607.996, "ft-lbf", "low: 25608, high: 30730", "25,607.996"},
		{100.04, "%", "high: 100", "100.04"},
		{99.6, "%", "high: 100", "100"},
		{0.33914, "kN·m", "high: 0.33911", "0.33914"},
		{0.05, "kN·m", "high: 0.33911", "0.050"},
	} {
		got := evaluate[string](b, `Promise.all([import("/static/format.js"), import("/static/precision.js")])`,
			fmt.Sprintf("([f, p]) => f.digits(p.against({value: %v, unit: %q}, {%s}))", c.value, c.unit, c.bounds))
		if got != c.want {
			b.t.Errorf("%v %s beside %s reads %s, want %s", c.value, c.unit, c.bounds, got, c.want)
		}
	}
}

func checkUpkeep(b browser, installed time.Time) {
	const week, first = ".service[data-key=retighten_7d]", ".service[data-key=retighten_24h]"
	for _, zone := range []string{"Pacific/Kiritimati", "Pacific/Pago_Pago"} {
		if _, err := chromedp.Call(b.ctx, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: zone}); err != nil {
			b.t.Fatal(err)
		}
		b.visit("#/")
		b.visit("#/asset/well")
		b.see(week, "Due "+installed.AddDate(0, 0, 7).Format("Jan 2, 2006"))
	}
	b.click(first + " [data-act=done]")
	b.write("dialog [name=by]", "fitter\r")
	b.see(first, `Done by fitter, .*\d:\d\d`)
	b.lack(first + " [data-act=done]")
	b.click(first + " [data-act=undo]")
	b.click("dialog [type=submit]")
	b.see(first+" [data-mark=due]", "Due")
	b.lack(first + " [data-act=undo]")
}

func checkDeadDevices(b browser, api backDoor) {
	// The well's own no_data is suppressed by the loss of its second device's bus.
	b.see(`.own-alarms .alarm[data-key="bus:pad/no_data"]`, "Bus lost")
	b.visit("#/health")
	b.see("main > .problems:first-child", "Dead devices: 2 of 3.*dyno.*beam.*device dyno on bus floor")
	b.see(`nav a[href="#/health"] .mark`, `\d`)
	b.visit("#/")
	b.see("main > .trouble:first-child:not([hidden])", "Dead devices: 2 of 3dyno, beam")

	// With every alarm silenced, the bar still does not say that all is well.
	for _, alarm := range strings.Fields("bus:pad/no_data well/service_due tong/over_torque tong/unverified tong/no_data tap/stall tap/no_data pack/no_data") {
		api.operate(alarm, "shelve")
	}
	b.see(".banner.note", "^.{2}Dead devices: 2 of 3")
	api.operate("bus:pad/no_data", "unshelve")
	b.click("[data-act=language]")
	b.visit("#/health")
	b.see(".problems", "el dispositivo dyno del bus floor no da datos válidos")
}

func checkReportPeriods(b browser) {
	const form = "form[data-key=makeups] "
	b.visit("#/reports")
	b.await(`(window.opened = [], addEventListener("submit", e => {
		if (!e.defaultPrevented) opened.push(new FormData(e.target).get("language"));
		e.preventDefault();
	}), true)`)
	for _, c := range [][3]string{
		{"2020-03-02T00:00", "2020-03-01T00:00", "debe empezar antes"},
		{"2100-03-01T00:00", "2100-03-02T00:00", "en el futuro"},
		{"2020-03-01T00:00", "2022-03-01T00:00", "más de 366 días"},
		{"", "2022-03-01T00:00", "Complete cada fecha"},
		{"2020-03-01T00:00", "2020-03-02T00:00", "^$"},
	} {
		b.fill(form+"[name=from]", c[0])
		b.fill(form+"[name=to]", c[1])
		b.see(form+".refusal", "^$") // the button moves as the last refusal goes
		b.click(form + "[value=html]")
		b.see(form+".refusal", c[2])
	}
	b.await(`opened.join() == "es"`)
}
