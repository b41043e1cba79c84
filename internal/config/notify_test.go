package config_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/acquisition"
	"rigfloor/internal/daemon"
)

func loadWith(t *testing.T, settings string) (*daemon.Site, error) {
	files := siteFiles(t, "buses:", settings+"\nbuses:")
	for _, name := range []string{"slack.url", "teams.url", "mail.password", "ntfy.token"} {
		files["etc/"+name] = &fstest.MapFile{Data: []byte("\uFEFFhttps://example.com/s3cret?sig=1\r\n")}
	}
	return daemon.LoadFS(files, "etc/site.yaml")
}

const receiversAndHorns = `
notify:
  - {name: control-room, webhook: http://127.0.0.1:9000/alarms}
  - {name: slack, webhook_file: slack.url, format: slack}
  - {name: teams, webhook_file: teams.url, format: teams, assets: [w*]}
  - {name: phone, webhook: https://ntfy.example.com/laguna, format: ntfy, token_file: ntfy.token, priority: high}
  - name: pager
    webhook_env: PAGER_URL
    template: '{"summary": "{{.Title}}", "details": "{{.Text}}", "key": "{{.Name}}/{{.Alarm}}", "value": {{.Value}}}'
  - name: superintendent
    email: [ops@example.com, night@example.com]
    from: Laguna <rig@example.com>
    smtp: smtp://mail.example.com:587
    username: rig
    password_file: mail.password
    priority: high
    escalate_after: 10 min
    repeat: 30 min
horns:
  - {name: horn, bus: floor, slave: 9, coil: 0, priority: high}
  - {name: red-light, bus: floor, slave: 9, coil: 1, while: active}`

func TestReceiversLoadAndKeepTheirSecrets(t *testing.T) {
	t.Setenv("PAGER_URL", "https://example.com/s3cret")
	site, err := loadWith(t, receiversAndHorns)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, len(site.Notify), 6)
	for _, r := range site.Notify {
		if _, err := r.Sender(); err != nil || strings.Contains(fmt.Sprintf("%+v %+v", r, r.Spec()), "s3cret") {
			t.Errorf("%+v: %v", r, err)
		}
	}
	equal(t, site.Buses[0].Outputs, []acquisition.Output{{Name: "horn", Slave: 9}, {Name: "red-light", Slave: 9, Address: 1}})
}

func TestSlipsInReceiversAndHorns(t *testing.T) {
	const hook, mail = "notify: {name: a, webhook: 'https://example.com/s3cret', ", "notify: {name: a, email: a@example.com, from: b@example.com, "
	for settings, want := range map[string]string{
		"notify: {name: a}": "give the receiver a webhook URL",
		"notify: {name: a, webhook: example.com/s3cret}":                                              "not a usable URL",
		"notify: {name: 'https://example.com/s3cret', webhook: 'http://h/'}":                          "give a name",
		"notify: {name: MQTT, webhook: 'http://h/'}":                                                  "other than mqtt",
		"notify: [{name: a, webhook: 'http://h/'}, {name: A, webhook: 'http://h/'}]":                  "already used",
		"notify: {name: a, webhook: 'http://h:/s3cret'}":                                              "port is empty",
		hook + "format: s3cret}":                                                                      "one of json",
		hook + "assets: [w5911]}":                                                                     "w5910",
		hook + "template: '{{.Title}}'}":                                                              "does not give JSON",
		hook + "from: a@example.com}":                                                                 "this is for e-mail",
		hook + "escalate_after: 10}":                                                                  "with its unit",
		mail + "cleared: no}":                                                                         "give the mail server",
		mail + "smtp: 'smtp+plain://h', username: u, password: s3cret}":                               "not encrypted",
		"horns: {name: h, bus: flor, slave: 1, coil: 0}":                                              "floor",
		"horns: [{name: h, bus: floor, slave: 1, coil: 0}, {name: i, bus: floor, slave: 1, coil: 0}]": "already drives",
	} {
		_, err := loadWith(t, settings)
		if p := problemsOf(t, err); len(p) != 1 || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: %v", settings, err)
		}
	}
}
