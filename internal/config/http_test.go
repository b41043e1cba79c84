package config_test

import (
	"fmt"
	"strings"
	"testing"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
)

func TestHTTPAndConnectionsAreChecked(t *testing.T) {
	hash := "$2y$10$" + strings.Repeat("a", 53)
	user := "{name: a, role: viewer, password_hash: " + hash + "}"
	const own = "tongs: [{name: t, load: d.c, arm: 4 ft, connection: {low: 9000 ft*lbf, high: 9900 ft*lbf}, "
	const light = "low: 3000 ft*lbf, high: 4000 ft*lbf}"
	for _, c := range []struct{ text, fault, warning string }{
		{"http: {listen: '[::1]:80'}", "", ""},
		{"http: {listen: ':80'}", "needs a login", ""},
		{"http: {listen: 0.0.0.0:80}", "hash-password", ""},
		{"http: {listen: rig.test:80, users: []}", "list is empty", ""},
		{"http: {listen: 0.0.0.0:80, users: [" + user + "]}", "", "unencrypted"},
		{"http: {hosts: rig.test}", "", "without a login"},
		{"http: {hosts: 'https://rig.test'}", "no scheme", ""},
		{"http: {session: 1s}", "1 min", ""},
		{"http: {tls: {cert_file: a.crt}}", "key_file", ""},
		{"http: {users: [" + user + ", " + user + "]}", "already used", ""},
		{"http: {users: [{name: a, role: viewer}]}", "hash-password", ""},
		{"http: {users: [{name: a, role: viewer, password_hash: hunter22}]}", "not a bcrypt hash", ""},
		{"http: {users: [{name: a, role: viewer, password: hunter22}]}", "password_hash", ""},
		{"http: {users: [" + strings.Replace(user, "$10$", "$31$", 1) + "]}", "cost is 31", ""},
		{own + "connections: [{name: a, " + light + "]}]", "", ""},
		{own + "connections: [{" + light + "]}]", "name", ""},
		{own + "connections: [{name: Default, " + light + "]}]", "own connection", ""},
		{own + "pull_threshold: 3500 ft*lbf, connections: [{name: a, " + light + "]}]", "unseen", ""},
	} {
		var warnings config.Problems
		_, err := readText("site: s\nbuses: [{name: b, port: 'tcp://127.0.0.1:502', devices: [{name: d, slave: 1, interval: 20ms, channels: [{name: c, address: 0, type: float32, unit: lbf}]}]}]\n"+c.text, func(root *config.Value) *daemon.Site {
			site := daemon.ReadSite(root)
			warnings = site.Warnings
			return site
		})
		said := fmt.Sprint(err)
		if (err == nil) != (c.fault == "") || !strings.Contains(said, c.fault) || strings.Contains(said, "hunter") || !strings.Contains(warnings.Error(), c.warning) {
			t.Errorf("%s: %v; warnings: %v", c.text, err, warnings)
		}
	}
}
