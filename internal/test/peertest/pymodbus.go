package peertest

import (
	_ "embed"
	"encoding/json"
	"os/exec"
	"sync"
	"testing"
	"time"
)

//go:embed slave.py
var slaveScript string

// Register is one value in a slave's map, encoded by pymodbus. Reading an
// address that no Register covers gets an "illegal data address" exception.
type Register struct {
	Slave   int    `json:"slave,omitempty"` // 1 if zero
	Table   string `json:"table,omitempty"` // holding (the default), input, coil or discrete
	Address int    `json:"address"`         // zero-based, as on the wire
	// Type is uint16 (the default), int16, uint32, int32, uint64, int64, float32 or float64.
	Type  string  `json:"type,omitempty"`
	Order string  `json:"order,omitempty"` // ABCD (the default), CDAB, BADC or DCBA
	Value float64 `json:"value"`
	// Literal replaces Value where JSON's numbers fall short: "nan", "-inf", "18446744073709551615".
	Literal string `json:"literal,omitempty"`
	// Points replace Value, and are joined by straight lines. The first holds
	// until Play; the last holds for ever, or with Loop ends the period.
	Points []Point `json:"points,omitempty"`
	Loop   bool    `json:"loop,omitempty"`
}

// Point is a register's value at a time after Play.
type Point struct {
	At    time.Duration `json:"at_ns"`
	Value float64       `json:"value"`
}

// Pymodbus is a running set of slaves. Other slave ids get no answer.
type Pymodbus struct {
	*Process
	Addr string // HOST:PORT; empty on a serial port
}

type slaveSpec struct {
	Link      string     `json:"link"`
	Where     string     `json:"where"`
	Registers []Register `json:"registers"`
}

// StartPymodbusRTU serves registers on a serial port, such as a SerialPair's Slave, at 115200 8N1.
func StartPymodbusRTU(t testing.TB, port string, registers ...Register) *Pymodbus {
	t.Helper()
	return &Pymodbus{Process: startSlave(t, slaveSpec{"rtu", port, registers})}
}

// StartPymodbusTCP serves registers over Modbus TCP.
func StartPymodbusTCP(t testing.TB, registers ...Register) *Pymodbus {
	t.Helper()
	addr := FreeAddr(t)
	return &Pymodbus{startSlave(t, slaveSpec{"tcp", addr, registers}), addr}
}

// StartPymodbusRTUOverTCP serves registers in RTU frames over TCP, as a serial gateway does.
func StartPymodbusRTUOverTCP(t testing.TB, registers ...Register) *Pymodbus {
	t.Helper()
	addr := FreeAddr(t)
	return &Pymodbus{startSlave(t, slaveSpec{"rtu+tcp", addr, registers}), addr}
}

// Play starts every register's Points from the beginning, on one clock.
func (m *Pymodbus) Play() {
	m.t.Helper()
	playing := announces(&m.stdout, "playing\n")
	playing() // discount earlier plays
	m.Signal(playSignal)
	m.Await("pymodbus to play", playing)
}

// findPython prefers the system's interpreter, which is the one that sees Debian's modules.
var findPython = sync.OnceValue(func() string {
	for _, name := range []string{"/usr/bin/python3", "python3"} {
		path, err := exec.LookPath(name)
		if err == nil && run(path, "-c", "import pymodbus.server.async_io") == nil {
			return path
		}
	}
	return ""
})

func startSlave(t testing.TB, spec slaveSpec) *Process {
	t.Helper()
	requireLinux(t)
	python := findPython()
	if python == "" {
		Missing(t, "no python3 has pymodbus 3 with pyserial and pyserial-asyncio")
	}
	text, err := json.Marshal(spec)
	must(t, err)
	dir := t.TempDir()
	p := Start(t, python, "-u", WriteFile(t, dir, "slave.py", slaveScript), WriteFile(t, dir, "slave.json", string(text)))
	return p.readyWhen(announces(&p.stdout, "ready\n"))
}
