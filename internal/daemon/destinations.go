package daemon

import (
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/output"
	"rigfloor/internal/output/horn"
	"rigfloor/internal/output/influx"
	"rigfloor/internal/output/mqtt"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/output/notify"
	"rigfloor/internal/output/sparkplug"
	"rigfloor/internal/output/wits"
	"rigfloor/internal/record"
	"rigfloor/internal/web"
)

// destinationSections lists the kinds of destination, in the order that they start.
func (s *Site) destinationSections() []config.Section {
	return []config.Section{
		{Key: "http", Read: func(_ *config.Reader, v *config.Value) { s.HTTP = web.ReadSettings(v) }},
		destinations(s, "mqtt", s.readMQTT),
		destinations(s, "influxdb", influx.Read),
		destinations(s, "wits", s.readWITS),
		destinations(s, "notify", s.readReceivers),
		destinations(s, "horns", horn.Read),
	}
}

// destinations makes a section that adds what it reads to the site's destinations.
func destinations[D output.Destination](s *Site, key string, read func(*config.Reader, *config.Value) []D) config.Section {
	return config.Section{Key: key, Read: func(r *config.Reader, v *config.Value) {
		for _, d := range read(r, v) {
			s.Destinations = append(s.Destinations, d)
		}
	}}
}

// Specs describes the site's destinations.
func (s *Site) Specs() []output.Spec {
	all := []output.Spec{}
	for _, d := range s.Destinations {
		all = append(all, d.Spec())
	}
	return all
}

// readMQTT gives the JSON topics and the Sparkplug node their one broker.
func (s *Site) readMQTT(r *config.Reader, v *config.Value) []output.Destination {
	var node *sparkplug.Settings
	s.MQTT = mqttconn.ReadSettings(v, func(o *config.Object, m mqttconn.Settings) {
		node = sparkplug.ReadSettings(o.Section("sparkplug"), m.LiveInterval)
	})
	if s.MQTT == nil || !v.Sound() { // a faulty asset has no layout
		return nil
	}
	all := []output.Destination{mqtt.Settings{Site: r.Site.Name, Broker: s.MQTT}}
	if node != nil {
		node.Broker, node.Layout = s.MQTT, sparkplug.LayoutOf(r.Site, s.Assets)
		all = append(all, *node)
	}
	return all
}

// readWITS tells WITS which assets are tongs, and where their peaks are.
func (s *Site) readWITS(r *config.Reader, v *config.Value) []wits.Settings {
	return wits.Read(r, v, tong.Kind.Names(s.Assets), wits.Joint{Kind: record.Makeup, Peak: tong.PeakTorque, Breakout: tong.Breakout, Doubt: tong.Doubt.TextField})
}

func (s *Site) readReceivers(r *config.Reader, v *config.Value) []notify.Settings {
	s.Notify = notify.Read(r, v)
	return s.Notify
}
