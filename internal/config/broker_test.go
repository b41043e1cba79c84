package config_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/test/peertest"
)

func TestEmbeddedBrokerIsChecked(t *testing.T) {
	certs, credentials := peertest.NewCerts(t), t.TempDir()
	key, err := os.ReadFile(certs.ServerKeyFile)
	equal(t, err, nil)
	t.Setenv("RIGFLOOR_TEST_KEY", string(key))
	t.Setenv("CREDENTIALS_DIRECTORY", credentials)
	peertest.WriteFile(t, credentials, "mqtt", "hunter2\n")
	const open, login = "listen: 0.0.0.0:8883; ", "username: a; password_file: $CREDENTIALS_DIRECTORY/mqtt; "
	cert := "tls: {cert_file: " + certs.ServerCertFile
	load := func(settings string) (*daemon.Site, error) {
		dir := t.TempDir()
		equal(t, os.CopyFS(dir, siteFiles(t, "url: tcp://127.0.0.1:1883", strings.ReplaceAll(settings, "; ", "\n  "))), nil)
		return daemon.Load(dir + "/etc/site.yaml")
	}
	for _, c := range []struct{ settings, fault, warning string }{
		{"listen: localhost:1883", "", ""},
		{open + login + cert + ", key_env: RIGFLOOR_TEST_KEY}", "", ""},
		{open + login, "", "unencrypted"},
		{"listen: ':1883'", "needs a login", ""},
		{"listen: rig.test:1883; " + cert + ", key_env: RIGFLOOR_TEST_KEY}", "needs a login", ""},
		{open + "username: a", "needs password", ""},
		{open + "password: hunter2", "needs a username", ""},
		{open + "username: a; password: $2y$10$hunter", "not a hash", ""},
		{open + "username: a; password: ${hunter}", "password_env", ""},
		{open + "username: a; password_file: ${CREDENTIALS_DIRECTORY}/hunter", "cannot read", ""},
		{open + login + "tls: {}", "cert_file: missing", ""},
		{open + login + cert + "}", "key_file or key_env", ""},
		{open + login + cert + ", key_env: hunter}", "not set", ""},
		{open + login + cert + ", key_env: RIGFLOOR_TEST_KEY, ca_file: " + certs.CAFile + "}", "not a certificate", ""},
	} {
		s, err := load(c.settings)
		if said := fmt.Sprint(err); (err == nil) != (c.fault == "") || !strings.Contains(said, c.fault) || strings.Contains(said, "hunter") || strings.Contains(said, "\n") {
			t.Errorf("%s: %v", c.settings, err)
		} else if err == nil {
			equal(t, strings.Contains(config.Problems(s.Warnings).Error(), "unencrypted"), c.warning != "")
			equal(t, s.MQTT.Password == "hunter2", strings.Contains(c.settings, login))
		}
	}
	t.Setenv("CREDENTIALS_DIRECTORY", "")
	if _, err := load(open + login); !strings.Contains(fmt.Sprint(err), "LoadCredential=") {
		t.Errorf("outside the service: %v", err)
	}
}

func TestEverySecretHasAFileAndAnEnvironmentForm(t *testing.T) {
	keys := map[string]bool{}
	for _, k := range keysBelow(config.Keys(daemon.ReadSite)) {
		keys[k.Path] = true
	}
	secrets := 0
	for path := range keys {
		path = strings.TrimSuffix(path, "_file")
		switch path[strings.LastIndex(path, ".")+1:] {
		case "password", "password_hash", "token", "webhook", "key", "secret":
			if secrets++; !keys[path+"_file"] || !keys[path+"_env"] {
				t.Errorf("%s lacks a form", path)
			}
		}
	}
	if secrets < 10 {
		t.Errorf("only %d keys were taken for secrets", secrets)
	}
}
