package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/internal/test/peertest"
)

// returningSubscriber has a persistent session, and subscribes only when the broker says that it has none.
type returningSubscriber struct {
	url string
	mu  sync.Mutex
	ids []string
}

func (s *returningSubscriber) connect(t *testing.T) (leave func()) {
	c := paho.NewClient(paho.NewClientOptions().AddBroker(s.url).SetClientID("scada").SetCleanSession(false).SetAutoReconnect(false).
		SetDefaultPublishHandler(func(_ paho.Client, m paho.Message) {
			var r struct{ ID string }
			if json.Unmarshal(m.Payload(), &r) == nil {
				s.mu.Lock()
				defer s.mu.Unlock()
				s.ids = append(s.ids, r.ID)
			}
		}))
	token := c.Connect()
	if token.Wait(); token.Error() == nil && !token.(*paho.ConnectToken).SessionPresent() {
		token = c.Subscribe("rigfloor/yard/busy/makeup", 1, nil)
	}
	if token.Wait(); token.Error() != nil {
		t.Fatal(token.Error())
	}
	return func() { c.Disconnect(100) }
}

func (s *returningSubscriber) has(ids []string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !slices.ContainsFunc(ids, func(id string) bool { return !slices.Contains(s.ids, id) })
}

func TestASubscriberLosesNothingToAnEmptiedBrokerFile(t *testing.T) {
	t.Parallel()
	for files, wantAlarm := range map[string]bool{
		"$MQTT_msgs/obs/*/meta.inf": false, // it is written anew
		"$MQTT_msgs/meta.sum":       false,
		"$MQTT_msgs/msgs/*.blk":     true,
		"$MQTT_sess/msgs/*.blk":     true,
	} {
		t.Run(files, func(t *testing.T) {
			t.Parallel()
			dir, addr, cells := t.TempDir(), peertest.FreeAddr(t), startYard(t)
			daemon := startDaemon(t, dir, yardSite("yard", "mqtt: {listen: "+addr+"}", "tcp://"+cells.Addr, "busy"))
			scada := &returningSubscriber{url: "tcp://" + addr}
			scada.connect(t)()
			cells.Play()
			awaitMoreMakeups(t, dir, 2)
			daemon.Kill()

			paths, _ := filepath.Glob(filepath.Join(dir, "data/broker/jetstream/$G/streams", files))
			for _, path := range paths {
				if err := os.Truncate(path, 0); err != nil {
					t.Fatal(err)
				}
			}
			if len(paths) == 0 {
				t.Fatal("the broker has no such file")
			}
			daemon.Restart()
			awaitLogged(daemon, "started", 2)
			defer scada.connect(t)()
			all := awaitMoreMakeups(t, dir, 1)
			daemon.Await("every make-up at the subscriber", func() bool { return scada.has(all) })

			waitAlarm(t, peertest.Subscribe(t, scada.url, "rigfloor/#", peertest.SubscriberOptions{}), "rigfloor/yard/daemon/alarm/store_damaged", wantAlarm)
			if said := strings.Contains(daemon.Stderr(), "broker.damaged"); said != wantAlarm {
				t.Errorf("the log names the damaged files: %v", said)
			}
		})
	}
}
