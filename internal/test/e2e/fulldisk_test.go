package e2e

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"rigfloor/internal/test/peertest"
)

// smallDisk mounts a tmpfs on dir in a private namespace, and returns the
// process that holds it.
func smallDisk(t *testing.T, dir, size string) int {
	unshare := peertest.Require(t, "unshare")
	mount := []string{"-Urm", "sh", "-c", `mount -t tmpfs -o size="$1" tmpfs "$2" && echo mounted && exec sleep "$3"`, "sh", size, dir}
	if out, err := exec.Command(unshare, append(mount, "0")...).CombinedOutput(); err != nil {
		t.Skipf("this system allows no private mount: %v %s", err, out)
	}
	holder := peertest.Start(t, unshare, append(mount, "3600")...)
	holder.Await("the mount", func() bool { return holder.Stdout() != "" })
	return holder.PID()
}

func TestEmbeddedBrokerOnAFullDisk(t *testing.T) {
	t.Parallel()
	dir, addr, cells := t.TempDir(), peertest.FreeAddr(t), startYard(t)
	data := filepath.Join(dir, "data")
	if err := os.Mkdir(data, 0o700); err != nil {
		t.Fatal(err)
	}
	holder := smallDisk(t, data, "64m")
	site := peertest.WriteFile(t, dir, "site.yaml", yardSite("yard", "mqtt: {listen: "+addr+"}", "tcp://"+cells.Addr, "busy", "stuck"))
	daemon := peertest.Start(t, peertest.Require(t, "nsenter"),
		"-U", "-m", "--preserve-credentials", "-t", strconv.Itoa(holder), binary, "run", "--config", site)
	awaitLogged(daemon, "started", 1)
	// The broker lists a retained message a moment after it has passed it on, and a subscription between the two gets neither.
	const stuck = "rigfloor/yard/stuck/alarm/over_torque"
	var sub *peertest.Subscriber
	peertest.Eventually(t, "a subscription that has the alarm's state", func() bool {
		sub = peertest.Subscribe(t, "tcp://"+addr, "rigfloor/#", peertest.SubscriberOptions{})
		sub.Wait("rigfloor/yard/busy/live", 3)
		return len(sub.Messages(stuck)) > 0
	})
	waitAlarm(t, sub, stuck, true)

	disk := fmt.Sprintf("/proc/%d/root%s", holder, data)
	hog := filepath.Join(disk, "hog")
	if err := os.WriteFile(hog, make([]byte, 65<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
	cells.Play()
	waitAlarm(t, sub, "rigfloor/yard/daemon/alarm/store_failing", true)
	sub.Wait("rigfloor/yard/busy/live", len(sub.Messages("rigfloor/yard/busy/live"))+3)

	daemon.Restart() // with no room at all
	awaitLogged(daemon, "started", 2)
	sub = peertest.Subscribe(t, "tcp://"+addr, "rigfloor/#", peertest.SubscriberOptions{})
	sub.WaitFor("rigfloor/yard/busy/live", func(m peertest.Message) bool {
		return peertest.Decode[live](t, m).Values["torque_ftlbf"] > 19000
	})
	if _, err := os.Stat(filepath.Join(disk, "broker.damaged")); err == nil {
		t.Error("a full disk was taken for damage")
	}

	if err := os.Remove(hog); err != nil {
		t.Fatal(err)
	}
	awaitLogged(daemon, "back on disk", 1)
	sub.Wait("rigfloor/yard/busy/makeup", len(sub.Messages("rigfloor/yard/busy/makeup"))+1)
	if code := daemon.Stop(); code != 0 {
		t.Errorf("exit %d", code)
	}
}
