package daemon

import (
	"fmt"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestLoadRefusesAnInfluxDBLoginThatAStartWould(t *testing.T) {
	for key, login := range map[string]string{
		"token":      `token: "s3cret\tx"`,
		"token_file": "token_file: secret",
		"password":   `username: rig, password: "s3cret\rx"`,
	} {
		dir := t.TempDir()
		peertest.WriteFile(t, dir, "secret", "s3cret\tx\n")
		_, err := Load(peertest.WriteFile(t, dir, "site.yaml",
			fmt.Sprintf(unplugged, "127.0.0.1:0")+"influxdb: {url: http://127.0.0.1:8086, bucket: rig, "+login+"}\n"))
		if said := fmt.Sprint(err); !strings.Contains(said, "influxdb."+key+": this holds a tab") || strings.Contains(said, "s3cret") {
			t.Errorf("%s: %v", key, err)
		}
	}
}
