package e2e

import (
	"fmt"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
	"golang.org/x/crypto/bcrypt"

	"rigfloor/internal/test/peertest"
)

func TestConsoleSessions(t *testing.T) {
	t.Parallel()
	peertest.Require(t, "chromium")
	cells := startDials(t)
	site := func(name, addr string) string { // with a new salt each time, which counts as a new password
		hash, err := bcrypt.GenerateFromPassword([]byte("drill ahead"), bcrypt.DefaultCost)
		if err != nil {
			t.Fatal(err)
		}
		return yardSite(name, fmt.Sprintf("http: {listen: %q, users: [{name: office, role: viewer, password_hash: %q}]}", addr, hash), "tcp://"+cells.addr, "stuck")
	}
	north, south, link, southDir := peertest.FreeAddr(t), peertest.FreeAddr(t), peertest.FreeAddr(t), t.TempDir()
	startDaemon(t, t.TempDir(), site("north", north)+
		fmt.Sprintf("horns: [{name: siren, bus: floor, slave: 9, coil: 0}]\nwits: {listen: %q}\n", peertest.FreeAddr(t)))
	southDaemon := startDaemon(t, southDir, site("south", south))
	_, cut := startRelay(t, link, north)
	b := openBrowser(t, "http://"+link, func(m chromedp.ConsoleMessage) bool { return m.Source == "network" })
	open := func(addr string) { b.do("open "+addr, chromedp.Navigate("http://"+addr+"/")) }
	logIn := func(site string) {
		b.write("[name=user]", "office")
		b.write("[name=password]", "drill ahead\r")
		b.see("h1", site)
	}
	const user = `fetch("api/v1/session").then(r => r.json()).then(s => s.user)`

	// A browser sends one host's cookies to all of its ports.
	b.see(".login .ended", "^$")
	logIn("north")
	open(south)
	b.see(".login .ended", "^$")
	logIn("south")
	open(link)
	b.see("h1", "north")

	logOutInACut := func() {
		cut()
		b.see(".banner.lost", "NO CONNECTION")
		b.click("[data-act=logout]")
		b.see(".leaving", "Your session is still open")
		b.await(`!/north|stuck/.test(document.title + document.body.textContent)`)
	}
	logOutInACut()
	_, cut = startRelay(t, link, north)
	b.see(".login", "Password")
	b.await(user + `.then(name => !name)`)

	// These alarms take 10 s to come, which the steps above have mostly spent.
	logIn("north")
	b.click("[data-act=language]")
	b.see(`.alarm[data-key="daemon/siren_lost"]`, "sin conexión.*No llega nada.*Revise el relé")
	b.see(`.alarm[data-key="daemon/wits_lost"]`, "sin conexión.*No llega nada.*Revise el registrador")
	b.click("[data-act=language]")

	// The page is closed before the link is back. The other daemon's login outlasts all this.
	logOutInACut()
	open(south)
	b.see("h1", "south")
	startRelay(t, link, north)
	open(link)
	b.see(".login", "Password")
	b.await(user + `.then(name => !name)`)

	open(south)
	b.see("h1", "south")
	peertest.WriteFile(t, southDir, "site.yaml", site("south", south))
	southDaemon.Signal(syscall.SIGHUP)
	b.see(".login .ended", "given a new password")
	b.click("[data-act=language]")
	b.see(".login .ended", "se cambió su contraseña")
	b.write("[name=user]", "office")
	b.write("[name=password]", "rig down\r")
	b.see(".login .refusal", "contraseña")
}
