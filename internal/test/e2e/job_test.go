package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/test/cardtest"
	"rigfloor/internal/test/peertest"
)

// jobSite has a wide max_gap, so that a busy test machine does not make gaps.
const jobSite = `
site: laguna
mqtt: {url: %q, username: rig, password_file: mqtt.password}
influxdb: {url: %q, bucket: rig}
buses:
  - name: floor
    port: %s
    baud: 115200
    parity: none
    timeout: 2s
    devices:
      - name: cell
        slave: 1
        interval: 20ms
        channels:
          - {name: pull, table: holding, address: 0, type: float32, order: CDAB, unit: lbf}
          - {name: count, table: input, address: 9, type: int16, scale: 0.1}
      - {name: dyno, slave: 2, interval: 40ms, channels: [{name: load, address: 0, type: int32, unit: lbf}]}
      - {name: beam, slave: 3, interval: 40ms, channels: [{name: position, address: 0, type: float32, unit: in}]}
tongs:
  - name: makeup
    load: cell.pull
    arm: 4 ft
    settle: 2500ms
    max_gap: 2s
    connection: {type: 4-1/2 IF, od: 6-5/8 in, id: 3-1/4 in}
`

// pulls returns a line pull in lbf for joints, each a list of torques on a 4 ft arm.
func pulls(joints ...[]float64) []peertest.Point {
	points, at := []peertest.Point{{}}, time.Duration(0)
	step := func(d time.Duration, torque float64) {
		at += d
		points = append(points, peertest.Point{At: at, Value: torque / 4})
	}
	for _, joint := range joints {
		for _, torque := range joint {
			step(500*time.Millisecond, 0)
			step(400*time.Millisecond, torque)
			step(1200*time.Millisecond, torque)
			step(100*time.Millisecond, 0)
		}
		step(3500*time.Millisecond, 0)
	}
	return points
}

var fourJoints = [][]float64{{28000}, {14000, 22000, 27000}, {20000}, {33000}}

func cellRegisters(joints ...[]float64) []peertest.Register {
	return []peertest.Register{
		{Slave: 1, Type: "float32", Order: "CDAB", Points: pulls(joints...)},
		{Slave: 1, Table: "input", Address: 9, Type: "int16", Value: -125},
	}
}

func loop(values []float64, spm float64) []peertest.Point {
	var points []peertest.Point
	for i := range len(values) + 1 {
		at := time.Duration(float64(time.Minute) / spm * float64(i) / float64(len(values)))
		points = append(points, peertest.Point{At: at, Value: values[i%len(values)]})
	}
	return points
}

// job is the daemon between a pymodbus slave, Mosquitto and InfluxDB.
type job struct {
	daemon *peertest.Process
	broker *peertest.Mosquitto
	sub    *peertest.Subscriber
	db     *peertest.InfluxDB
}

const brokerPassword = "never-in-a-log"

func startJob(t *testing.T, dir, extra string, registers ...peertest.Register) job {
	j := job{
		broker: peertest.StartMosquitto(t, peertest.MosquittoOptions{Username: "rig", Password: brokerPassword}),
		db:     peertest.StartInfluxDB(t, peertest.InfluxDBOptions{}),
	}
	j.sub = j.broker.Subscribe(t, "rigfloor/#")
	wire := peertest.StartSerialPair(t)
	slave := peertest.StartPymodbusRTU(t, wire.Slave, registers...)
	peertest.WriteFile(t, dir, "mqtt.password", brokerPassword+"\n")
	j.daemon = startDaemon(t, dir, fmt.Sprintf(jobSite, j.broker.URL, j.db.URL, wire.Master)+extra)
	j.sub.WaitFor("rigfloor/laguna/cell/live", func(m peertest.Message) bool {
		return peertest.Decode[live](t, m).Values["count"] == -12.5
	})
	slave.Play()
	return j
}

func TestMakeupsFromTheWireToBothDestinations(t *testing.T) {
	t.Parallel()
	j := startJob(t, t.TempDir(), "", append(cellRegisters(fourJoints...),
		peertest.Register{Slave: 2, Type: "int32"}, peertest.Register{Slave: 3, Type: "float32"})...)

	messages := j.sub.Wait("rigfloor/laguna/makeup/makeup", 4)
	rows := j.db.WaitRows(t, `SELECT * FROM makeup WHERE site = 'laguna' AND "name" = 'makeup'`, 4)
	for i, verdict := range []string{"ok", "ok", "under", "over"} {
		m := peertest.Decode[makeup](t, messages[i])
		if m.Verdict != verdict || m.Pulls != len(fourJoints[i]) || m.V != 1 || len(m.Trace.Torque) < 10 {
			t.Errorf("joint %d: %s", i, messages[i].Payload)
		}
		near(t, "peak", m.Peak, slices.Max(fourJoints[i]), 1e-6)
		near(t, "low", m.Low, 25608, 0.005)
		near(t, "high", m.High, 30730, 0.005)
		if r := rows[i]; r.Text("id") != m.ID || r.Text("verdict") != verdict || r.Number("peak_torque_ftlbf") != m.Peak || !r.Time().Equal(m.Time) {
			t.Errorf("joint %d in InfluxDB: %v", i, r)
		}
	}
	near(t, "under_torque", waitAlarm(t, j.sub, "rigfloor/laguna/makeup/alarm/under_torque", true).Value, 20000, 1e-6)
	if a := waitAlarm(t, j.sub, "rigfloor/laguna/makeup/alarm/over_torque", true); a.Value <= a.Limit || a.Action == "" {
		t.Errorf("over_torque: %+v", a)
	}
	raised := j.db.WaitRows(t, `SELECT * FROM alarm WHERE state = 'unacknowledged' AND alarm =~ /torque/`, 2)
	if raised[0].Text("alarm") != "under_torque" || raised[1].Text("alarm") != "over_torque" {
		t.Errorf("alarms in InfluxDB: %v", raised)
	}
	near(t, "device series", j.db.Query(t, `SELECT max(pull_lbf) FROM device`)[0].Number("max"), 8250, 1e-6)
	near(t, "tong series", j.db.Query(t, `SELECT max(torque_ftlbf) FROM tong`)[0].Number("max"), 33000, 1e-6)

	if code := j.daemon.Stop(); code != 0 || strings.Contains(j.daemon.Stderr(), brokerPassword) {
		t.Errorf("exit %d, log:\n%s", code, j.daemon.Stderr())
	}
	if last := j.broker.Subscribe(t, "rigfloor/laguna/status").Wait("rigfloor/laguna/status", 1)[0]; peertest.Decode[status](t, last).Online {
		t.Errorf("status after a stop: %s", last.Payload)
	}
}

func TestAMeasuredCardFromTheWireToBothDestinations(t *testing.T) {
	t.Parallel()
	card, dir := cardtest.Load(t, "well_004"), t.TempDir()
	peertest.WriteFile(t, dir, "well.yaml", cardtest.Well004("850000 in*lbf")+"pitman_joint: {size: M12, class: 8.8, bolts: 4, load_share: 50%}\n")
	j := startJob(t, dir, "wells:\n  - {name: w004, load: dyno.load, position: beam.position, design: well.yaml}\n",
		append(cellRegisters(),
			peertest.Register{Slave: 2, Type: "int32", Points: loop(card.Load, cardtest.Well004Speed), Loop: true},
			peertest.Register{Slave: 3, Type: "float32", Points: loop(card.Position, cardtest.Well004Speed), Loop: true})...)

	j.sub.Wait("rigfloor/laguna/w004/stroke", 2)
	near(t, "gearbox_overload", waitAlarm(t, j.sub, "rigfloor/laguna/w004/alarm/gearbox_overload", true).Limit, 320000, 0)
	if a := waitAlarm(t, j.sub, "rigfloor/laguna/w004/alarm/unbalanced", true); !strings.Contains(a.Message, "rod-heavy") {
		t.Errorf("unbalanced: %+v", a)
	}
	s := peertest.Decode[stroke](t, j.sub.Wait("rigfloor/laguna/w004/stroke", 3)[1])
	near(t, "spm", s.SPM, cardtest.Well004Speed, 0.01)
	near(t, "peak torque", s.PeakTorque, 434000, 0.03)
	near(t, "optimum", s.Optimum, 1039000, 0.03)
	near(t, "counterbalance error", s.Error, -18.2, 0.1)
	j.sub.Wait("rigfloor/laguna/w004/card", 3)

	row := j.db.WaitRows(t, fmt.Sprintf(`SELECT * FROM stroke WHERE id = '%s'`, s.ID), 1)[0]
	near(t, "peak torque in InfluxDB", row.Number("peak_torque_inlbf"), s.PeakTorque, 0)
	near(t, "fillage in InfluxDB", row.Number("fillage_pct"), 98, 0.05)
	near(t, "advice in InfluxDB", row.Number("peak_torque_balanced_inlbf"), 301000, 0.03)
	j.db.WaitRows(t, `SELECT pump_load_lbf FROM card`, 200)
	near(t, "bolt_fatigue", waitAlarm(t, j.sub, "rigfloor/laguna/w004/alarm/bolt_fatigue", true).Limit, 1.5, 0)
	near(t, "bolt fatigue factor in InfluxDB", row.Number("bolt_fatigue_factor"), s.BoltFatigue, 0)
	first := j.db.WaitRows(t, fmt.Sprintf(`SELECT id FROM card WHERE stroke_id = '%s'`, s.ID), 1)[0]
	j.db.WaitRows(t, fmt.Sprintf(`SELECT load_lbf FROM card WHERE id = '%s'`, first.Text("id")), 200)
	j.db.WaitRows(t, `SELECT * FROM alarm WHERE alarm = 'gearbox_overload' AND active = true`, 1)
	near(t, "live load", j.db.Query(t, `SELECT max(load_lbf) FROM well`)[0].Number("max"), slices.Max(card.Load), 0.01)
}
