package e2e

import (
	wire "encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"rigfloor/internal/test/peertest"
)

// dials is a Modbus TCP gateway whose slave 1 has float32 values that a test sets. Its other slaves are dead.
type dials struct {
	addr   string
	values [16]atomic.Uint32
}

func startDials(t *testing.T) *dials {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = l.Close() })
	d := &dials{addr: l.Addr().String()}
	go func() {
		for c, err := l.Accept(); err == nil; c, err = l.Accept() {
			go d.serve(c)
		}
	}()
	return d
}

// set changes the value at register 2*i.
func (d *dials) set(i int, v float32) { d.values[i].Store(math.Float32bits(v)) }

func (d *dials) serve(c net.Conn) {
	defer c.Close()
	for request := make([]byte, 12); ; {
		if _, err := io.ReadFull(c, request); err != nil {
			return
		}
		slave, function, first, count := request[6], request[7], request[9]/2, request[11]/2
		reply := []byte{slave, function | 0x80, 11} // the gateway's target does not answer
		if slave == 1 {
			reply = []byte{slave, function, 4 * count}
			for i := range count {
				reply = wire.BigEndian.AppendUint32(reply, d.values[first+i].Load())
			}
		}
		if _, err := c.Write(append([]byte{request[0], request[1], 0, 0, 0, byte(len(reply))}, reply...)); err != nil {
			return
		}
	}
}

// backDoor is a daemon's API, as another operator would use it.
type backDoor struct {
	t    *testing.T
	addr string
}

// standingAlarm is what the console's tests ask of an alarm.
type standingAlarm struct {
	Name, Alarm, State string
	Occurrences        int
}

func (d backDoor) send(method, route, body string) []byte {
	d.t.Helper()
	req, err := http.NewRequestWithContext(d.t.Context(), method, "http://"+d.addr+"/api/v1/"+route, strings.NewReader(body))
	if err != nil {
		d.t.Fatal(err)
	}
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		d.t.Fatal(err)
	}
	defer resp.Body.Close()
	answer, err := io.ReadAll(resp.Body)
	if err != nil || resp.StatusCode != http.StatusOK {
		d.t.Fatalf("%s %s: %s, %s, %v", method, route, resp.Status, answer, err)
	}
	return answer
}

// operate acts on NAME/ALARM.
func (d backDoor) operate(alarm, verb string) {
	d.t.Helper()
	d.send(http.MethodPost, "alarms/"+alarm+"/"+verb, `{"by": "toolpusher", "reason": "<i>swap</i>", "duration": "1h"}`)
}

// alarm returns the state of NAME/ALARM.
func (d backDoor) alarm(key string) standingAlarm {
	d.t.Helper()
	var all []standingAlarm
	if err := json.Unmarshal(d.send(http.MethodGet, "alarms", ""), &all); err != nil {
		d.t.Fatal(err)
	}
	for _, a := range all {
		if a.Name+"/"+a.Alarm == key {
			return a
		}
	}
	d.t.Fatalf("there is no alarm %s", key)
	return standingAlarm{}
}

func (d backDoor) await(key, state string) {
	d.t.Helper()
	peertest.Eventually(d.t, fmt.Sprintf("%s to be %s", key, state), func() bool { return d.alarm(key).State == state })
}
