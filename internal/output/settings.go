package output

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"rigfloor/alarms/notify"
	"rigfloor/internal/config"
)

// CheckEncryption holds a URL against the tls section and the login.
func CheckEncryption(at *config.Value, u *url.URL, tls *config.Value, hasSecret bool) {
	switch {
	case slices.Contains([]string{"ssl", "tls", "mqtts", "wss", "https"}, u.Scheme):
	case tls.Given():
		at.Fail("tls is set, but %s:// is not encrypted; use ssl:// for MQTT and https:// for InfluxDB, or remove tls", u.Scheme)
	case hasSecret && !config.IsLoopback(u.Hostname()):
		at.Warn("the login crosses the network unencrypted; use TLS unless the network is private")
	}
}

// ChosenName reads the name of a destination that the site file names. Those
// that it refuses are the fixed names of other destinations and of the servers.
var ChosenName = config.Unquoted(config.Kind[string]{
	Form:  "a name of letters, digits, - and _, other than mqtt, sparkplug, influxdb, wits, http and broker",
	Parse: config.NameKind("mqtt", "sparkplug", "influxdb", "wits", "http", "broker").Parse,
})

// ReadFilter reads the keys that choose among alarms.
func ReadFilter(r *config.Reader, o *config.Object) (f notify.Filter) {
	config.Get(o, "priority", config.Unquoted(config.Priority), &f.Priority)
	known := append(r.Names.Sorted(), "daemon")
	known = append(known, r.BusNames.Sorted()...)
	for _, item := range o.Later("assets", "a list of names").FilledList() {
		var pattern string
		if config.Read(item, config.Text, &pattern).OK() && !slices.ContainsFunc(known, func(name string) bool {
			ok, _ := path.Match(strings.ToLower(pattern), name)
			return ok
		}) {
			item.Fail("no device or asset has such a name; there are %s", strings.Join(known[:min(len(known), 20)], ", "))
		}
		f.Assets = append(f.Assets, pattern)
	}
	return f
}
