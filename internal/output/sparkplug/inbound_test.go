package sparkplug

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
)

// command spells out the bytes of one boolean metric, with any more of its fields.
func command(name string, value byte, more ...byte) []byte {
	metric := slices.Concat([]byte{1<<3 | 2, byte(len(name))}, []byte(name), []byte{14 << 3, value}, more)
	return append([]byte{2<<3 | 2, byte(len(metric))}, metric...)
}

func state(online bool, timestamp uint64) []byte {
	return fmt.Appendf(nil, `{"online":%t,"timestamp":%d}`, online, timestamp)
}

func TestCommands(t *testing.T) {
	rebirth := command(rebirthName, 1)
	for name, c := range map[string]struct {
		payload        []byte
		asked, refused bool
	}{
		"rebirth":       {payload: rebirth, asked: true},
		"among others":  {payload: append(command("Node Control/Reboot", 1), rebirth...), asked: true},
		"false":         {payload: command(rebirthName, 0)},
		"another's one": {payload: append(command(rebirthName, 0), command("Node Control/Reboot", 1)...)},
		"cut short":     {payload: rebirth[:len(rebirth)-1], refused: true},
		"more fields":   {payload: append(command(rebirthName, 1, 6<<3, 1), 4<<3|2, 1, 'x'), asked: true}, // is_transient, uuid
		"too deep":      {payload: append(bytes.Repeat([]byte{6<<3 | 3}, 20_000), bytes.Repeat([]byte{6<<3 | 4}, 20_000)...), refused: true},
		"JSON":          {payload: []byte(`{"rebirth": true}`), refused: true},
		"too large":     {payload: bytes.Repeat(rebirth, maxInbound), refused: true},
	} {
		if asked, err := asksRebirth(c.payload); asked != c.asked || (err != nil) != c.refused {
			t.Errorf("%s: %t, %v", name, asked, err)
		}
	}
}

func TestHostStates(t *testing.T) {
	if got, err := readHostState(state(true, 5), 5); err != nil || got != (hostState{true, 5}) {
		t.Errorf("an equal timestamp: %+v, %v", got, err)
	}
	for _, refused := range []string{string(state(true, 4)), "ONLINE", "", "null", `{"online":true}`, `{"timestamp":9}`, `{"online":true,"timestamp":-1}`} {
		if got, err := readHostState([]byte(refused), 5); err == nil {
			t.Errorf("%s read as %+v", refused, got)
		}
	}
}

func FuzzInbound(f *testing.F) {
	f.Add(command(rebirthName, 1))
	f.Add(state(true, 1700000000000))
	f.Add(bytes.Repeat([]byte{0x0b}, 200)) // nested groups
	f.Fuzz(func(t *testing.T, payload []byte) {
		asked, err := asksRebirth(payload)
		if asked && (err != nil || !bytes.Contains(payload, []byte(rebirthName))) {
			t.Errorf("a rebirth from nowhere: %v", err)
		}
		if longer := append(bytes.Clone(payload), command(rebirthName, 1)...); err == nil && len(longer) <= maxInbound {
			if asked, err := asksRebirth(longer); !asked {
				t.Errorf("a rebirth after it is missed: %v", err)
			}
		}
		if host, err := readHostState(payload, 100); err == nil && host.since < 100 {
			t.Errorf("took %+v", host)
		}
	})
}
