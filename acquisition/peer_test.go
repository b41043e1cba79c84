package acquisition

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"rigfloor/internal/test/peertest"
)

func TestMain(m *testing.M) {
	peertest.SideBySide(16)
	m.Run()
}

// live is a poller that runs on the real clock until its test ends.
type live struct {
	*Poller
	logs *observer.ObservedLogs
	stop func()

	mu       sync.Mutex
	readings []Reading
}

func start(t *testing.T, b Bus) *live {
	t.Helper()
	core, logs := observer.New(zap.InfoLevel)
	p, err := NewPoller(b, zap.New(core))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var wg sync.WaitGroup
	l := &live{Poller: p, logs: logs, stop: func() { cancel(); wg.Wait() }}
	wg.Go(func() {
		if err := p.Run(ctx, func(r Reading) {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.readings = append(l.readings, r)
		}); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(l.stop)
	return l
}

// await returns the first reading not yet looked at whose samples all have a quality.
func (l *live) await(t *testing.T, device string, q Quality) (found Reading) {
	t.Helper()
	peertest.Eventually(t, fmt.Sprint(device, " to be ", q), func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		for len(l.readings) > 0 {
			found, l.readings = l.readings[0], l.readings[1:]
			if found.Device == device && !slices.ContainsFunc(found.Samples, func(s Sample) bool { return s.Quality != q }) {
				return true
			}
		}
		return false
	})
	return found
}

// everyLayout returns each table, type and order, as channels and as pymodbus's registers.
func everyLayout() (channels []Channel, served []peertest.Register) {
	add := func(c Channel, v float64) {
		r := peertest.Register{Slave: 9, Table: c.Table.String(), Address: c.Address, Value: v}
		if c.Type != Bool {
			r.Type, r.Order = c.Type.String(), c.Order.String()
		}
		channels, served = append(channels, c), append(served, r)
	}
	values := []float64{0xFE01, -12345, 0xFE010203, -123456789, 0xFE01020304050000, -0x01020304050607, -1234.5625, 1.0 / 3}
	for _, table := range []Table{Holding, Input} {
		address := 100 * int(table)
		for typ, v := range values {
			for order := range DCBA + 1 {
				add(Channel{Table: table, Address: address, Type: Type(typ), Order: order}, v)
				address += Type(typ).Registers()
			}
		}
	}
	for _, table := range []Table{Coil, Discrete} {
		for address := 5; address < 25; address++ {
			add(Channel{Table: table, Address: address, Type: Bool}, float64(min(address%int(table+1), 1)))
		}
	}
	return channels, served
}

func TestAgainstPymodbus(t *testing.T) {
	t.Parallel()
	channels, served := everyLayout()
	for name, serve := range map[string]func(*testing.T) (string, *peertest.Pymodbus){
		"RTU": func(t *testing.T) (string, *peertest.Pymodbus) {
			pair := peertest.StartSerialPair(t)
			return pair.Master, peertest.StartPymodbusRTU(t, pair.Slave, served...)
		},
		"TCP": func(t *testing.T) (string, *peertest.Pymodbus) {
			m := peertest.StartPymodbusTCP(t, served...)
			return "tcp://" + m.Addr, m
		},
		"RTU over TCP": func(t *testing.T) (string, *peertest.Pymodbus) {
			m := peertest.StartPymodbusRTUOverTCP(t, served...)
			return "rtu+tcp://" + m.Addr, m
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			address, peer := serve(t)
			b := testBus(Device{Name: "all", Slave: 9, Interval: 50 * ms, Channels: channels}, registers("absent", 9, time.Second, 900))
			b.Port, b.Timeout = address, 250*ms
			l := start(t, b)
			check := func() {
				for i, s := range l.await(t, "all", Good).Samples {
					if s.Value != served[i].Value {
						t.Errorf("%+v reads %v", served[i], s.Value)
					}
				}
			}
			check()
			l.await(t, "absent", Exception)
			peer.Pause()
			l.await(t, "all", Timeout)
			peer.Resume()
			check()
		})
	}
}
