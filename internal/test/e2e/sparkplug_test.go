package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"rigfloor/internal/test/peertest"
)

func sparkplugAt(broker, more string) string {
	return fmt.Sprintf("mqtt: {%s, sparkplug: {group: north, node: yard%s}}", broker, more)
}

func bdSeqOf(m peertest.SparkplugMessage) int64 { return *m.Metric("bdSeq").Long }

func textIs(s string) func(peertest.SparkplugMetric) bool {
	return func(x peertest.SparkplugMetric) bool { return x.Text != nil && *x.Text == s }
}

func known(x peertest.SparkplugMetric) bool { return !x.IsNull }

func TestSparkplugAcrossAKillAReloadAndALostDevice(t *testing.T) {
	t.Parallel()
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	host := peertest.StartSparkplugHost(t, broker.Subscribe(t, "spBv1.0/#"))
	site := func(tongs ...string) string {
		return yardSite("yard", sparkplugAt("url: "+broker.URL, ""), "tcp://"+cells.Addr, tongs...)
	}
	daemon := startDaemon(t, dir, site("stuck"))
	torque := host.WaitMetric("stuck", "torque_ftlbf", known)
	near(t, "9000 lbf on 4 ft", *torque.Double, 36000, 1e-9)
	host.WaitMetric("stuck", "Alarms/over_torque/state", textIs("unacknowledged"))

	daemon.Kill()
	if will := host.Wait("NDEATH", "", 1); bdSeqOf(will) != 0 {
		t.Errorf("the will has bdSeq %d", bdSeqOf(will))
	}
	daemon.Restart()
	if birth := host.Wait("NBIRTH", "", 2); bdSeqOf(birth) != 1 {
		t.Errorf("after a kill, bdSeq is %d", bdSeqOf(birth))
	}

	reload := func(text string, times int) {
		peertest.WriteFile(t, dir, "site.yaml", text)
		daemon.Signal(syscall.SIGHUP)
		awaitLogged(daemon, "reloaded", times)
	}
	reload(strings.Replace(site("stuck"), "4 ft", "5 ft", 1), 1)
	host.WaitMetric("stuck", "torque_ftlbf", func(x peertest.SparkplugMetric) bool { return known(x) && *x.Double > 44999 })
	if n := len(host.Messages("NBIRTH", "")); n != 2 {
		t.Errorf("%d births, though the reload changed no metric", n)
	}
	reload("units: metric\n"+site("busy"), 2)
	if unit := host.Wait("DBIRTH", "busy", 1).Metric("Makeup/peak_torque_knm").Property("engUnit"); unit.StringValue != "kN·m" {
		t.Errorf("engUnit %+v", unit)
	}
	cells.Play()
	near(t, "5000 lbf on 4 ft", *host.WaitMetric("busy", "Makeup/peak_torque_knm", known).Double, 27.116, 1e-3)

	cells.Kill()
	host.Wait("DDEATH", "cell", 1)
	host.Wait("DDEATH", "busy", 1)
	host.WaitMetric("", "cell/Alarms/no_data/active", func(x peertest.SparkplugMetric) bool { return *x.Boolean })
	births := len(host.Messages("DBIRTH", "cell"))
	cells.Restart()
	host.Wait("DBIRTH", "cell", births+1)

	if code := daemon.Stop(); code != 0 || bdSeqOf(host.Wait("NDEATH", "", 3)) != 2 {
		t.Errorf("exit %d, deaths %+v", code, host.Messages("NDEATH", ""))
	}
}

func TestSparkplugReplaysAnOutageAsHistory(t *testing.T) {
	t.Parallel()
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	host := peertest.StartSparkplugHost(t, broker.Subscribe(t, "spBv1.0/#"))
	// The host stays with the broker while the link to the site is down.
	addr := peertest.FreeAddr(t)
	_, cut := startRelay(t, addr, broker.Addr)
	daemon := startDaemon(t, dir, yardSite("yard", sparkplugAt("url: tcp://"+addr, ""), "tcp://"+cells.Addr, "busy"))
	cells.Play()
	host.WaitMetric("busy", "Makeup/id", known)
	cut()
	awaitLogged(daemon, "cannot deliver", 2) // the JSON topics' connection too
	missed := awaitMoreMakeups(t, dir, 2)
	startRelay(t, addr, broker.Addr)

	for _, id := range missed[len(missed)-2:] {
		host.WaitMetric("busy", "Makeup/id", func(x peertest.SparkplugMetric) bool { return x.IsHistorical && *x.Text == id })
	}
	host.WaitMetric("busy", "Makeup/id", func(x peertest.SparkplugMetric) bool {
		return known(x) && !x.IsHistorical && !slices.Contains(missed, *x.Text)
	})
	if n := bdSeqOf(host.Wait("NBIRTH", "", 2)); n != 1 {
		t.Errorf("bdSeq is %d on the second connection", n)
	}
}

func TestSparkplugOnTheEmbeddedBrokerBearsTheWholeDemoSiteOnce(t *testing.T) {
	t.Parallel()
	demo, err := os.ReadFile(filepath.Join(peertest.ModuleRoot(t), "configs", "demo.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	addr := peertest.FreeAddr(t)
	daemon := startDaemon(t, t.TempDir(), withConfigs(t, strings.NewReplacer(
		"mqtt: {listen: 127.0.0.1:1883}", sparkplugAt("listen: "+addr, ", primary_host: scada"),
		"rtu+tcp://127.0.0.1:5020", "tcp://"+startSim(t), "design: ", "design: CONFIGS/",
	).Replace(string(demo))))
	sub := peertest.Subscribe(t, "tcp://"+addr, "spBv1.0/#", peertest.SubscriberOptions{})
	host := peertest.StartSparkplugHost(t, sub)
	sub.Publish("spBv1.0/STATE/scada", []byte(`{"online": true, "timestamp": 1}`), true)

	for _, tag := range [][2]string{
		{"cell", "pull_lbf"}, {"makeup", "Makeup/verdict"}, {"w5910", "torque_inlbf"}, {"w5910", "Stroke/fillage_pct"}, {"tapper", "load_pct"},
	} {
		host.WaitMetric(tag[0], tag[1], known)
	}
	if n := len(host.Messages("NBIRTH", "")); n != 1 {
		t.Errorf("%d births: the first did not list every metric", n)
	}
	sub.Publish("spBv1.0/north/NCMD/yard", host.Encode(peertest.SparkplugMetric{Name: "Node Control/Rebirth", Datatype: 11, Boolean: new(true)}), false)
	if stroke := host.Wait("DBIRTH", "w5910", 2).Metric("Stroke/spm"); !known(stroke) {
		t.Errorf("reborn with %+v", stroke)
	}
	daemon.Signal(syscall.SIGTERM)
	host.Wait("NDEATH", "", 1)
}
