package sparkplug

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

const (
	commandTopic = "spBv1.0/north/NCMD/laguna"
	stateTopic   = "spBv1.0/STATE/scada"
)

// rig is a node on a real store, with Mosquitto and a host that holds every
// message to the rules of peertest.SparkplugHost.
type rig struct {
	*Node
	log    *observer.ObservedLogs
	disk   *store.Store
	cursor *store.Cursor
	mosq   *peertest.Mosquitto
	sub    *peertest.Subscriber
	host   *peertest.SparkplugHost
}

func newRig(t *testing.T, cfg Settings) *rig {
	t.Parallel()
	r := &rig{mosq: peertest.StartMosquitto(t, peertest.MosquittoOptions{Config: []string{"log_type all"}})}
	r.sub = r.mosq.Subscribe(t, "spBv1.0/#")
	r.host = peertest.StartSparkplugHost(t, r.sub)
	var err error
	if r.disk, err = store.Open(t.TempDir(), config.Store{MaxSize: 64 << 20}, zap.NewNop()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.disk.Close() })
	if r.cursor, err = r.disk.Follow("sparkplug", record.Summary); err != nil {
		t.Fatal(err)
	}
	cfg.Group, cfg.Node = "north", "laguna"
	core, log := observer.New(zap.DebugLevel)
	cfg.Broker, cfg.Layout = &mqttconn.Settings{URLs: []string{r.mosq.URL}}, patient(floor)
	node, err := cfg.Open(output.Env{Queue: r.cursor, Store: r.disk, Log: zap.New(core)})
	if err != nil {
		t.Fatal(err)
	}
	r.Node, r.log = node.(*Node), log
	return r
}

// patient keeps a slow machine from losing the devices.
func patient(l Layout) Layout {
	l.devices = slices.Clone(l.devices)
	for i := range l.devices {
		l.devices[i].patience = time.Hour
	}
	return l
}

func (r *rig) start(t *testing.T) (stop func()) { return outputtest.Run(t, r.Run) }

func (r *rig) awaitLogged(t *testing.T, message string, times int) {
	t.Helper()
	peertest.Eventually(t, message, func() bool { return r.log.FilterMessage(message).Len() >= times })
}

func (r *rig) awaitDrained(t *testing.T) {
	t.Helper()
	if err := r.disk.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	peertest.Eventually(t, "the backlog to drain", func() bool { n, _ := r.cursor.Backlog(); return n == 0 })
}

func bdSeqOf(m peertest.SparkplugMessage) int64 { return *m.Metric("bdSeq").Long }

func number(v float64) func(peertest.SparkplugMetric) bool {
	return func(x peertest.SparkplugMetric) bool { return x.Double != nil && *x.Double == v }
}

func TestTheBrokerSeesTheSessionThatTheStandardAsksFor(t *testing.T) {
	r := newRig(t, Settings{})
	stop := r.start(t)
	r.host.Wait(deviceBirth, "tong", 1)
	stop()
	r.mosq.Await("the goodbye", func() bool { return strings.Contains(r.mosq.Stderr(), "Received DISCONNECT") })
	steps := strings.Join([]string{
		`as rigfloor-north:laguna-sparkplug \(p2, c1, `, // MQTT 3.1.1, a clean session
		`Will message specified \(\d+ bytes\) \(r0, q1\)`, `spBv1.0/north/NDEATH/laguna`,
		`spBv1.0/north/NCMD/laguna \(QoS 1\)`, `Sending SUBACK`,
		`q0, r0, m0, 'spBv1.0/north/NBIRTH/laguna'`,
		`q0, r0, m0, 'spBv1.0/north/DBIRTH/laguna/cell'`,
		`q1, r0, m\d+, 'spBv1.0/north/NDEATH/laguna'`, `Received DISCONNECT from rigfloor`,
	}, ".*")
	if !regexp.MustCompile("(?s)" + steps).MatchString(r.mosq.Stderr()) {
		t.Errorf("Mosquitto's log does not match %s", steps)
	}
}

func TestBdSeqRisesOnEachConnectAndWraps(t *testing.T) {
	r := newRig(t, Settings{})
	r.disk.Put(bdSeqKey, []byte{254})
	for i, want := range []int64{255, 0, 1} {
		stop := r.start(t)
		birth := r.host.Wait(nodeBirth, "", i+1)
		stop()
		if death := r.host.Wait(nodeDeath, "", i+1); bdSeqOf(birth) != want || bdSeqOf(death) != want {
			t.Errorf("born as %d and dead as %d, want %d", bdSeqOf(birth), bdSeqOf(death), want)
		}
	}
}

func TestSeqCoversNodeAndDevicesAndWraps(t *testing.T) {
	r := newRig(t, Settings{Aliases: true})
	r.Alarm(alarm("daemon", "clock", "normal"))
	r.start(t)
	r.host.Wait(deviceBirth, "tong", 1)
	for i := range 300 {
		r.Live(sample(float64(i)))
	}
	r.Alarm(alarm("daemon", "clock", "unacknowledged"))
	if seq := *r.host.Wait(nodeData, "", 1).Seq; seq != (3+300)%256 {
		t.Errorf("seq %d after three births and 300 reports", seq)
	}
}

func TestMetricsCarryUnitQualityAndTime(t *testing.T) {
	for _, aliases := range []bool{true, false} {
		t.Run("aliases "+strconv.FormatBool(aliases), func(t *testing.T) {
			r := newRig(t, Settings{Aliases: aliases})
			r.Live(sample(-5210.5))
			r.start(t)
			pull := r.host.Wait(deviceBirth, "cell", 1).Metric("pull_lbf")
			if !number(-5210.5)(pull) || pull.Property("engUnit").StringValue != "lbf" || pull.Timestamp != epoch.UnixMilli() {
				t.Errorf("born as %+v", pull)
			}
			if id := r.host.Wait(deviceBirth, "tong", 1).Metric("Makeup/id"); !id.IsNull || id.Property("Quality").IntValue != 500 {
				t.Errorf("before any make-up: %+v", id)
			}
			r.Live(failed("no_data"))
			pull = r.host.Wait(deviceData, "cell", 1).Metric("pull_lbf")
			if !pull.IsNull || pull.Property("Quality").IntValue != 0 || pull.Property("Reason").StringValue != "no_data" || (pull.Alias != nil) != aliases {
				t.Errorf("a bad reading: %+v", pull)
			}
		})
	}
}

func TestRebirthResendsAllBirthsAndKeepsBdSeq(t *testing.T) {
	r := newRig(t, Settings{Aliases: true})
	rebirth := r.host.Encode(peertest.SparkplugMetric{Name: "Node Control/Rebirth", Datatype: 11, Boolean: new(true)})
	r.sub.Publish(commandTopic, rebirth, true) // left over from the past
	r.start(t)
	first := r.host.Wait(nodeBirth, "", 1)
	r.sub.Publish(commandTopic, []byte("rebirth, please"), false)
	r.awaitLogged(t, "command ignored", 1)
	r.Live(sample(7))
	r.host.WaitMetric("cell", "pull_lbf", number(7))

	r.sub.Publish(commandTopic, rebirth, false)
	r.host.Wait(deviceBirth, "tong", 2)
	if births := r.host.Messages(nodeBirth, ""); len(births) != 2 || bdSeqOf(births[1]) != bdSeqOf(first) {
		t.Errorf("births: %+v", births)
	}
	if pull := r.host.Wait(deviceBirth, "cell", 2).Metric("pull_lbf"); !number(7)(pull) {
		t.Errorf("reborn as %+v", pull)
	}
}

func TestThePrimaryHostDecidesWhenTheNodeLives(t *testing.T) {
	r := newRig(t, Settings{PrimaryHost: "scada"})
	// Each warning shows that the states before it have been heard.
	wantBirthsAfter := func(warnings, births int) {
		t.Helper()
		r.awaitLogged(t, "host state ignored", warnings)
		if n := len(r.host.Messages(nodeBirth, "")); n != births {
			t.Fatalf("%d births, want %d", n, births)
		}
	}
	r.sub.Publish(stateTopic, []byte("ONLINE"), true)
	r.start(t)
	wantBirthsAfter(1, 0)
	r.sub.Publish(stateTopic, state(true, 200), true)
	r.host.Wait(nodeBirth, "", 1)

	r.sub.Publish(stateTopic, state(false, 100), false) // the late will of an earlier session
	wantBirthsAfter(2, 1)
	r.Live(sample(7))
	r.host.WaitMetric("cell", "pull_lbf", number(7))
	if len(r.host.Messages(nodeDeath, "")) > 0 {
		t.Fatal("an old timestamp was obeyed")
	}

	r.sub.Publish(stateTopic, state(false, 200), true)
	r.host.Wait(nodeDeath, "", 1)
	r.sub.Publish(stateTopic, state(true, 199), true) // as old on the next connection
	r.disk.Append(makeup("missed", 1))
	r.mosq.Await("the second connection to hear it", func() bool {
		_, since, _ := strings.Cut(r.mosq.Stderr(), "Received DISCONNECT")
		return strings.Contains(since, "Received PUBACK from rigfloor")
	})
	if err := r.disk.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	r.sub.Publish(stateTopic, state(true, 300), true)
	born := r.host.Wait(nodeBirth, "", 2)
	if online := r.sub.Wait(stateTopic, 6)[5]; born.Received.Before(online.Received) || bdSeqOf(born) != 1 {
		t.Errorf("born as %d, %v after the host", bdSeqOf(born), born.Received.Sub(online.Received))
	}
	r.host.WaitMetric("tong", "Makeup/id", func(x peertest.SparkplugMetric) bool { return x.IsHistorical && *x.Text == "missed" })
}

func TestTheNodeMovesToTheBrokerThatHasItsHost(t *testing.T) {
	r := newRig(t, Settings{PrimaryHost: "scada"})
	r.broker.URLs = []string{peertest.StartMosquitto(t, peertest.MosquittoOptions{}).URL, r.mosq.URL}
	r.sub.Publish(stateTopic, state(true, 1), true)
	r.start(t)
	if n := bdSeqOf(r.host.Wait(nodeBirth, "", 1)); n != 1 {
		t.Errorf("born on connection %d", n)
	}
}

func TestABacklogIsHistoricalAndTheBirthHasThePresent(t *testing.T) {
	const backlog = 3*batchRecords + 1
	r := newRig(t, Settings{Aliases: true})
	for i := range backlog {
		old := makeup(strconv.Itoa(i), float64(i))
		old.Time = epoch.Add(time.Duration(i) * time.Minute)
		r.disk.Append(old, &record.Record{Kind: record.Card, Name: "gone", ID: "card" + old.ID, Time: old.Time})
	}
	if err := r.disk.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	r.start(t)
	if peak := r.host.Wait(deviceBirth, "tong", 1).Metric("Makeup/peak_torque_ftlbf"); !number(backlog - 1)(peak) {
		t.Errorf("born with %+v", peak)
	}
	r.disk.Append(makeup("new", backlog))
	r.host.Wait(deviceData, "tong", backlog+1)
	for i, m := range r.host.Messages(deviceData, "tong") {
		peak, old := m.Metric("Makeup/peak_torque_ftlbf"), i < backlog
		if !number(float64(i))(peak) || peak.IsHistorical != old || old && peak.Timestamp != epoch.UnixMilli()+int64(i)*60000 {
			t.Errorf("record %d: %+v", i, peak)
		}
	}
	r.awaitDrained(t)
}

func TestAnAlarmEventGoesOnceAsItHappensOrElseAsHistory(t *testing.T) {
	r := newRig(t, Settings{Aliases: true})
	happen := func(state string) {
		event := alarm("tong", "over_torque", state)
		r.Alarm(event)
		r.disk.Append(event)
		if err := r.disk.Sync(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	happen("unacknowledged")
	happen("returned_unacknowledged")
	stop := r.start(t)
	r.awaitDrained(t)
	happen("normal")
	r.awaitDrained(t)
	stop()
	r.host.Wait(nodeDeath, "", 1)

	var got []string
	for _, m := range r.host.All() {
		if x := m.Metric("Alarms/over_torque/state"); x.Text != nil {
			got = append(got, m.Verb+" "+*x.Text+" "+strconv.FormatBool(x.IsHistorical))
		}
	}
	if !slices.Equal(got, []string{
		"DBIRTH returned_unacknowledged false", "DDATA unacknowledged true", "DDATA returned_unacknowledged true", "DDATA normal false",
	}) {
		t.Errorf("got %q", got)
	}
}
