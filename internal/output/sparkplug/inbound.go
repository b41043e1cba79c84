package sparkplug

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"rigfloor/internal/output/sparkplug/pb"
)

// maxInbound bounds a command or a host's state, in bytes.
const maxInbound = 64 << 10

// asksRebirth reports whether an NCMD sets Node Control/Rebirth. Fields that
// the schema leaves out are skipped, and no message in it holds itself.
func asksRebirth(payload []byte) (bool, error) {
	var command pb.Payload
	if len(payload) > maxInbound || proto.Unmarshal(payload, &command) != nil {
		return false, errors.New("an NCMD must be a Sparkplug B payload of 64 KiB at most")
	}
	return slices.ContainsFunc(command.Metrics, func(m *pb.Metric) bool { return m.GetName() == rebirthName && m.GetBooleanValue() }), nil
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
