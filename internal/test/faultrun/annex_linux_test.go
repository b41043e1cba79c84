package faultrun

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

const annexHead = `
site: annex
data_dir: %q
mqtt: {listen: %q}
`

// annex is a second daemon, with a tong and the embedded broker, that is killed whenever the first is.
type annex struct {
	*peertest.Process
	dataDir    string
	sub        *peertest.Subscriber
	subscribed time.Time
}

func (r *rig) startAnnex(binary, dir string, floor *line) {
	addr := peertest.FreeAddr(r)
	a := &annex{dataDir: filepath.Join(r.disk, "annex")}
	site := fmt.Sprintf(annexHead, a.dataDir, addr) + fmt.Sprintf(floorSection, floor.path)
	a.Process = peertest.Start(r, binary, "run", "--config", peertest.WriteFile(r, dir, "annex.yaml", site))
	a.Await("the embedded broker", func() bool { return peertest.Listening(addr) })
	a.sub = peertest.Subscribe(r, "tcp://"+addr, "rigfloor/#", peertest.SubscriberOptions{})
	a.subscribed, r.annex = time.Now(), a
}

// checkAnnex checks that the embedded broker's subscriber has had every event since it subscribed.
func (r *rig) checkAnnex() {
	a := r.annex
	stored := r.eventsIn(a.dataDir)
	r.checkNoDamage(stored)
	due := slices.DeleteFunc(stored, func(e event) bool { return e.Time.Before(a.subscribed) })
	a.Await("the annex's events at its subscriber", func() bool {
		got, _ := r.eventsAt(a.sub)
		return len(without(due, got)) == 0
	})
	got, resends := r.eventsAt(a.sub)
	r.checkOrder(got)
	r.Logf("embedded broker: %d make-ups and alarm events, %d resends", len(due), resends)
	if !slices.ContainsFunc(due, func(e event) bool { return e.kind == record.Makeup }) {
		r.Error("the annex recorded no make-up, so it proves nothing")
	}
}

func (r *rig) checkNoDamage(stored []event) {
	if i := slices.IndexFunc(stored, func(e event) bool { return e.Alarm == "store_damaged" }); i >= 0 {
		r.Errorf("nothing was damaged, yet: %+v%s", stored[i], r.place(stored[i].Time))
	}
}
