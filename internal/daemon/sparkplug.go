package daemon

import (
	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/sparkplug"
	"rigfloor/internal/record"
)

// sparkplugNode plans the edge node, if the site has one. A reload that changes
// its devices or their fields starts it anew.
func (d *daemon) sparkplugNode(site *Site) []blueprint {
	if site.MQTT.Sparkplug == nil {
		return nil
	}
	settings := struct {
		broker config.MQTT
		layout sparkplug.Layout
	}{*site.MQTT, sparkplug.LayoutOf(site.Site)}
	settings.broker.TLS = nil
	return []blueprint{{name: "sparkplug", settings: settings, tls: site.MQTT.TLS, follows: new(record.Summary),
		build: func(q output.Queue) (worker, error) {
			return sparkplug.New(d.reachBroker(*site.MQTT), settings.layout, q, d.store, d.Log.Named("sparkplug")), nil
		}}}
}
