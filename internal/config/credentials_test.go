package config_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/output/influx"
	"rigfloor/internal/test/peertest"
)

func TestLogins(t *testing.T) {
	t.Setenv("RIGFLOOR_TEST_PASSWORD", "hunter2")
	s := mustLoad(t, "live_interval: 200ms", "username: rig\n  password: ' hunter2#'",
		"token_file: influx.token", "username: ops, password_env: RIGFLOOR_TEST_PASSWORD")
	equal(t, s.MQTT.Password.Reveal(), " hunter2#")
	equal(t, only[influx.Settings](t, s).Token.Reveal(), "ops:hunter2")
	asJSON, _ := json.Marshal([]config.Secret{s.MQTT.Password})
	if printed := fmt.Sprintf("%+v %#v %s", s.MQTT, only[influx.Settings](t, s), asJSON); strings.Contains(printed, "hunter2") {
		t.Error(printed)
	}
}

func TestSecretsStayOutOfMessages(t *testing.T) {
	for _, slip := range []string{
		"pasword: hunter", "password:hunter", "password hunter", "password: [hunter]", "password: {hunter: 1}",
		"password: *hunter", "password: !hunter", "password: &hunter", "password: @hunter", "password: %hunter",
		"password: |hunter", `password: "hunter`, `password: "\hunter"`, "password: 'a'hunter", "password: a: hunter",
		"password: a,hunter", "password_file: hunter", "password_env: hunter", "tls: {key_file: hunter, cert_file: hunter}",
		"tls: hunter", "url: tcp://a:hunter@b", "url: a:hunter@b", "url: http://b/?p=hunter", "url: tcp://a:hunter/x@b",
	} {
		for _, old := range []string{"live_interval: 200ms", "token_file: influx.token", "url: tcp://127.0.0.1:1883", "url: http://127.0.0.1:8086"} {
			_, err := daemon.LoadFS(siteFiles(t, old, slip), "etc/site.yaml")
			if err == nil || strings.Contains(err.Error(), "unter") {
				t.Errorf("%q for %q: got %v", slip, old, err)
			}
		}
	}
}

func TestTLS(t *testing.T) {
	certs := peertest.NewCerts(t)
	load := func(ca, cert, key string) (*daemon.Site, error) {
		dir := t.TempDir()
		equal(t, os.CopyFS(dir, siteFiles(t, "tcp://127.0.0.1:1883",
			fmt.Sprintf("ssl://127.0.0.1\n  tls: {ca_file: %s, cert_file: %s, key_file: %s, server_name: broker}", ca, cert, key))), nil)
		return daemon.Load(dir + "/etc/site.yaml")
	}
	s, err := load(certs.CAFile, certs.ClientCertFile, certs.ClientKeyFile)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, s.MQTT.URLs, []string{"ssl://127.0.0.1:8883"})
	equal(t, s.MQTT.TLS.ServerName, "broker")
	equal(t, s.MQTT.TLS.Certificates[0].Leaf != nil && s.MQTT.TLS.RootCAs != nil, true)

	_, err = load(certs.CAFile, certs.ClientCertFile, certs.ServerKeyFile)
	slip{line: 6, want: "no usable pair"}.check(t, problemsOf(t, err))
	_, err = load(certs.ClientKeyFile, certs.ClientCertFile, certs.ClientKeyFile)
	slip{line: 6, want: "holds no certificate"}.check(t, problemsOf(t, err))
}
