package mqtt

import (
	"encoding/json"
	"testing"
)

func FuzzParseCommand(f *testing.F) {
	f.Add([]byte("\ufeff" + `{"alarm":"a","command":"ack","by":"b","name":"other"}`))
	f.Add([]byte(`{"duration":2}`))
	f.Fuzz(func(t *testing.T, payload []byte) {
		c, err := parseCommand("tong/alarm-command", payload)
		if c.Name != "tong" {
			t.Errorf("the payload reached %q past the topic's ACL", c.Name)
		}
		if err != nil && len(payload) <= maxCommand && json.Unmarshal(payload, new(AlarmCommand)) == nil {
			t.Errorf("refused a good command: %v", err)
		}
	})
}
