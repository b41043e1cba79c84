package sparkplug

import (
	"encoding/json"
	"errors"
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
)

// maxInbound bounds a command or a host's state, in bytes.
const maxInbound = 64 << 10

// asksRebirth reports whether an NCMD sets Node Control/Rebirth.
func asksRebirth(payload []byte) (asked bool, err error) {
	whole := true
	ok := len(payload) <= maxInbound && eachField(payload, func(field protowire.Number, _ uint64, body []byte) {
		if field != payloadMetric {
			return
		}
		var named, set bool
		whole = eachField(body, func(field protowire.Number, n uint64, text []byte) {
			switch field {
			case metricName:
				named = string(text) == rebirthName
			case metricBoolean:
				set = n != 0
			}
		}) && whole
		asked = asked || named && set
	})
	if !ok || !whole {
		return false, errors.New("an NCMD must be a Sparkplug B payload of 64 KiB at most")
	}
	return asked, nil
}

// eachField visits a protobuf message's fields, and reports whether it is well formed.
func eachField(b []byte, visit func(field protowire.Number, n uint64, body []byte)) bool {
	for len(b) > 0 {
		field, wire, size := protowire.ConsumeField(b)
		if size < 0 {
			return false
		}
		_, _, tag := protowire.ConsumeTag(b)
		switch wire {
		case protowire.VarintType:
			n, _ := protowire.ConsumeVarint(b[tag:])
			visit(field, n, nil)
		case protowire.BytesType:
			body, _ := protowire.ConsumeBytes(b[tag:])
			visit(field, 0, body)
		}
		b = b[size:]
	}
	return true
}

// hostState is the primary host's word on one broker.
type hostState struct {
	online bool
	since  uint64
}

// readHostState reads a STATE message. One from before notBefore is refused:
// it belongs to a session that the host has already replaced.
func readHostState(payload []byte, notBefore uint64) (hostState, error) {
	var s struct {
		Online    *bool   `json:"online"`
		Timestamp *uint64 `json:"timestamp"`
	}
	if len(payload) > maxInbound || json.Unmarshal(payload, &s) != nil || s.Online == nil || s.Timestamp == nil {
		return hostState{}, errors.New(`the host must send Sparkplug 3.0 state, like {"online": true, "timestamp": 1700000000000}`)
	}
	if *s.Timestamp < notBefore {
		return hostState{}, fmt.Errorf("its timestamp %d is older than %d; if the host's clock was set back, restart rigfloor", *s.Timestamp, notBefore)
	}
	return hostState{*s.Online, *s.Timestamp}, nil
}
