package mqtt

import (
	"crypto/tls"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

// publish sends one message as another client would.
func publish(t *testing.T, broker *peertest.Mosquitto, topic, payload string, retained bool) {
	t.Helper()
	c := paho.NewClient(paho.NewClientOptions().AddBroker(broker.URL).SetAutoReconnect(false))
	c.Connect().Wait()
	defer c.Disconnect(1000)
	if token := c.Publish(topic, 1, retained, payload); !token.WaitTimeout(peertest.Patience) || token.Error() != nil {
		t.Fatalf("publishing on %s: %v", topic, token.Error())
	}
}

func TestOnlyPresentStateIsRetained(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	const removed, neighbour = "rigfloor/laguna/gone/alarm/no_data", "rigfloor/other/tong/alarm/no_data"
	const forgotten, events = "rigfloor/laguna/spare/alarm/over_torque", "rigfloor/laguna/tong/alarm-event"
	for _, topic := range []string{removed, neighbour, alarmTopic} {
		publish(t, broker, topic, "old", true)
	}
	sub := broker.Subscribe(t, "rigfloor/#")
	s := newSite(at(broker.URL), alarm("tong", "unacknowledged"),
		&record.Record{Kind: record.Stroke, Name: "well"}, &record.Record{Kind: record.Card, Name: "well"})
	s.Alarm(alarm("tong", "normal"))
	s.Alarm(alarm("spare", "normal"))
	stop := s.start(t)
	sub.Wait("rigfloor/laguna/well/stroke", 1)
	sub.Wait("rigfloor/laguna/well/card", 1)
	all := sub.All()
	if slices.IndexFunc(all, has("normal")) > slices.IndexFunc(all, has("unacknowledged")) || len(sub.Messages(events)) != 1 {
		t.Errorf("history came before present state: %v", all)
	}
	s.ForgetAlarm(board.Key{Name: "spare", Alarm: "over_torque"})
	empty := func(m peertest.Message) bool { return len(m.Payload) == 0 }
	sub.WaitFor(removed, empty)
	sub.WaitFor(forgotten, empty)
	stop()

	late := broker.Subscribe(t, "rigfloor/#")
	publish(t, broker, "rigfloor/end", "end", false)
	late.Wait("rigfloor/end", 1)
	var topics []string
	for _, m := range late.All() {
		topics = append(topics, m.Topic)
	}
	slices.Sort(topics)
	if !slices.Equal(topics, []string{"rigfloor/end", statusTopic, alarmTopic, neighbour}) ||
		!has("normal")(late.Messages(alarmTopic)[0]) {
		t.Errorf("retained: %v", late.All())
	}
}

func TestStopSendsWhatIsWaitingBeforeOffline(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, "rigfloor/#")
	s := newSite(mqttconn.Settings{URLs: []string{broker.URL}, LiveInterval: time.Hour})
	stop := s.start(t)
	const live = "rigfloor/laguna/cell/live"
	s.Live(sample("cell", 1))
	sub.Wait(live, 1)
	s.Live(sample("cell", 2))
	s.Live(sample("cell", 3))
	s.Alarm(alarm("tong", "shelved"))
	s.queue.Add(makeups(0, 5)...)
	stop()
	sub.WaitFor(statusTopic, has(`"online":false`))
	got := sub.Wait(live, 2)
	if len(got) != 2 || !has(`"n":3`)(got[1]) || got[1].QoS != 0 ||
		len(sub.Messages(makeupTopic)) != 5 || len(sub.Messages(alarmTopic)) != 1 {
		t.Errorf("got %v", sub.All())
	}
}

func TestFailsOverInTurn(t *testing.T) {
	t.Parallel()
	first := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	second := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	before, after := first.Subscribe(t, makeupTopic), second.Subscribe(t, "rigfloor/#")
	s := newSite(at("tcp://"+peertest.FreeAddr(t), first.URL, second.URL), makeups(0, 5)...)
	s.Alarm(alarm("tong", "normal"))
	s.start(t)
	wantMakeups(t, before, 5)
	peertest.Eventually(t, "acknowledgement", s.queue.Empty)
	first.Kill()
	s.queue.Add(makeups(0, 40)...)
	wantMakeups(t, after, 40)
	after.Wait(alarmTopic, 1)
}

func TestWebSocket(t *testing.T) {
	t.Parallel()
	addr := peertest.FreeAddr(t)
	host, port, _ := strings.Cut(addr, ":")
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{
		Config: []string{"listener " + port + " " + host, "protocol websockets", "socket_domain ipv4"},
	})
	sub := broker.Subscribe(t, makeupTopic)
	newSite(at("ws://"+addr+"/mqtt"), makeups(0, 3)...).start(t)
	wantMakeups(t, sub, 3)
}

func TestPasswordsAndCertificates(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{Username: "rig", Password: "s3cret", ClientCerts: true})
	good := broker.Certs.ClientConfig()
	anonymous := &tls.Config{RootCAs: good.RootCAs, MinVersion: tls.VersionTLS12}
	inURL := func(password string) []string { return []string{"ssl://rig:" + password + "@" + broker.Addr} }
	urls := []string{broker.URL}
	for name, c := range map[string]struct {
		cfg  mqttconn.Settings
		want string // in the error; empty for success
	}{
		"all right":             {mqttconn.Settings{URLs: urls, Username: "rig", Password: "s3cret", TLS: good}, ""},
		"password in the URL":   {mqttconn.Settings{URLs: inURL("s3cret"), TLS: good}, ""},
		"wrong password":        {mqttconn.Settings{URLs: inURL("s3cret2"), TLS: good}, "not Authorized"},
		"broken URL":            {mqttconn.Settings{URLs: inURL("s3cret/%"), TLS: good}, "must look like"},
		"unknown authority":     {mqttconn.Settings{URLs: inURL("s3cret")}, "unknown authority"},
		"no client certificate": {mqttconn.Settings{URLs: inURL("s3cret"), TLS: anonymous}, broker.Addr},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(c.cfg, makeups(0, 1)...)
			s.start(t)
			peertest.Eventually(t, "an outcome", func() bool { return s.failed() || s.queue.Empty() })
			if err := s.Status().Err(); s.queue.Empty() != (c.want == "") || !strings.Contains(err, c.want) {
				t.Errorf("error %q, want %q", err, c.want)
			}
			if said := fmt.Sprint(s.logs.All(), s.Status()); strings.Contains(said, "s3cret") {
				t.Errorf("the password shows in %s", said)
			}
		})
	}
}

// BenchmarkAlarmBehindBacklog times Alarm to a subscriber while cards drain.
func BenchmarkAlarmBehindBacklog(b *testing.B) {
	broker := peertest.StartMosquitto(b, peertest.MosquittoOptions{Config: []string{"set_tcp_nodelay true"}})
	sub := broker.Subscribe(b, alarmTopic)
	s := newSite(at(broker.URL))
	card := padded(makeups(0, 1), 10000)
	s.start(b)
	peertest.Eventually(b, "a connection", s.connected)
	var delays []time.Duration
	for b.Loop() {
		s.queue.Add(slices.Repeat(card, 10000-s.queue.Len())...)
		began := time.Now()
		s.Alarm(alarm("tong", "unacknowledged"))
		delays = append(delays, sub.Wait(alarmTopic, len(delays)+1)[len(delays)].Received.Sub(began))
	}
	slices.Sort(delays)
	b.ReportMetric(delays[len(delays)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(delays[len(delays)*99/100].Seconds()*1000, "p99-ms")
	b.ReportMetric(float64(s.Status().Sent)/b.Elapsed().Seconds(), "records/s")
}
