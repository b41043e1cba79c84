package e2e

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/goburrow/modbus"

	"rigfloor/internal/test/peertest"
)

func TestPeopleAreToldWhileTheStoreCannotWrite(t *testing.T) {
	t.Parallel()
	dir, hookAddr, mailAddr := t.TempDir(), peertest.FreeAddr(t), peertest.FreeAddr(t)
	data := filepath.Join(dir, "data")
	if err := os.Mkdir(data, 0o700); err != nil {
		t.Fatal(err)
	}
	holder := smallDisk(t, data, "16m")
	hook, mailbox := startHook(t, hookAddr), peertest.StartSMTP(t, mailAddr, nil, false)
	slaves := peertest.StartPymodbusRTUOverTCP(t, peertest.Register{Address: busyPull, Type: "float32"}, peertest.Register{Slave: 9, Table: "coil"},
		peertest.Register{Address: stuckPull, Type: "float32", Points: []peertest.Point{{}, {At: time.Millisecond, Value: 9000}}})
	site := peertest.WriteFile(t, dir, "site.yaml", yardSite("yard", fmt.Sprintf(`horns: {name: horn, bus: floor, slave: 9, coil: 0, assets: stuck, priority: high}
notify:
  - {name: desk, webhook: "http://%s/"}
  - {name: mail, email: ops@example.com, from: rig@example.com, smtp: "smtp+plain://%s"}`, hookAddr, mailAddr), "rtu+tcp://"+slaves.Addr, "stuck"))
	daemon := peertest.Start(t, peertest.Require(t, "nsenter"),
		"-U", "-m", "--preserve-credentials", "-t", strconv.Itoa(holder), binary, "run", "--config", site)
	awaitLogged(daemon, "started", 1)

	hog := fmt.Sprintf("/proc/%d/root%s/hog", holder, data)
	if err := os.WriteFile(hog, make([]byte, 17<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
	slaves.Play()
	hook.await(t, "raised")
	for _, subject := range []string{"[HIGH] yard: stuck over_torque", "[HIGH] yard: daemon store_failing"} {
		peertest.Eventually(t, "a mail: "+subject, func() bool {
			return slices.ContainsFunc(mailbox.Mails(), func(m peertest.Mail) bool { return m.Subject == subject })
		})
	}
	packager := modbus.NewRTUClientHandler("")
	packager.SlaveId = 9
	peertest.Eventually(t, "the horn", func() bool {
		coils, err := modbus.NewClient2(packager, gateway(slaves.Addr)).ReadCoils(0, 1)
		return err == nil && coils[0] == 1
	})

	// Neither the store's return nor a restart repeats what was sent.
	if err := os.Remove(hog); err != nil {
		t.Fatal(err)
	}
	awaitLogged(daemon, "the store writes again", 1)
	daemon.Stop()
	daemon.Restart()
	peertest.Eventually(t, "the end of store_failing", func() bool {
		return slices.ContainsFunc(mailbox.Mails(), func(m peertest.Mail) bool { return m.Subject == "[CLEARED] yard: daemon store_failing" })
	})
	hook.mu.Lock()
	defer hook.mu.Unlock()
	if len(hook.got) != 1 {
		t.Errorf("the webhook got %+v", hook.got)
	}
}
