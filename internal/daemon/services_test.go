package daemon

import (
	"strings"
	"testing"

	"rigfloor/internal/config"
)

func TestOnlyADestinationWithABacklogSaysRecordsAreKept(t *testing.T) {
	all := watched(new(daemon).plan(&Site{Site: &config.Site{
		HTTP: &config.HTTP{}, MQTT: &config.MQTT{}, WITS: &config.WITS{}, Horns: []config.Horn{{Name: "siren"}},
	}}))
	want := map[string]string{"mqtt": "Records are kept", "wits": "recorder", "siren": "relay"}
	if len(all) != len(want) {
		t.Fatalf("watched: %v", all)
	}
	for _, w := range all {
		if !strings.Contains(w.Action, want[w.Name]) || strings.Contains(w.Action, "kept") != (w.Name == "mqtt") {
			t.Errorf("%s_lost says %q", w.Name, w.Action)
		}
	}
}
