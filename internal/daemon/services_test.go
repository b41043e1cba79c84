package daemon

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestOnlyADestinationWithABacklogSaysRecordsAreKept(t *testing.T) {
	all := mustLoad(t, fmt.Sprintf(unplugged, "127.0.0.1:0")+
		"mqtt: {listen: 127.0.0.1:0}\nwits: {}\nhorns: {name: siren, bus: floor, slave: 9, coil: 0}").Specs()
	want := map[string]string{"mqtt": "Records are kept", "wits": "recorder", "siren": "relay"}
	if len(all) != len(want) {
		t.Fatalf("watched: %v", all)
	}
	for _, w := range all {
		if !strings.Contains(w.WhenLost.String(), want[w.Name]) || strings.Contains(w.WhenLost.String(), "kept") != (w.Name == "mqtt") {
			t.Errorf("%s_lost says %q", w.Name, w.WhenLost)
		}
	}
}

func mustLoad(t *testing.T, text string) *Site {
	t.Helper()
	site, err := LoadFS(fstest.MapFS{"site.yaml": {Data: []byte(text)}}, "site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return site
}
