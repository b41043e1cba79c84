package hottap

import (
	"encoding/json"
	"math"
	"testing"
	"time"
)

func TestTheLimitIsKnownBeforeAnyCut(t *testing.T) {
	for keys, want := range map[string]State{
		"":                                     {LimitFtLbf: 250.1},
		"\n    alarms: {overload: 150 ft*lbf}": {LimitFtLbf: 150},
		"\n    alarms: {overload: {disabled: true}}": {LimitFtLbf: 250.1},
		"\nunits: metric": {LimitKNm: 0.3391},
	} {
		w, err := newTapRig(t, "flow: pack.q"+keys).Monitor.Watcher(Kind, "tap")
		if err != nil {
			t.Fatal(err)
		}
		var got State
		body, err := w.(*watcher).state(time.Time{})()
		if err != nil || json.Unmarshal(body, &got) != nil ||
			math.Abs(got.LimitFtLbf-want.LimitFtLbf) > 0.05 || math.Abs(got.LimitKNm-want.LimitKNm) > 0.00005 {
			t.Errorf("%q: %s, %v", keys, body, err)
		}
	}
}
