package mqtt

import (
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// topics names the topics of a site.
type topics struct{ site string }

func (t topics) prefix() string { return "rigfloor/" + t.site + "/" }

// join returns a topic under the site. Site files cannot hold a bad name, but
// one would loop the connection for ever, so it is checked here too.
func (t topics) join(levels ...string) (string, error) {
	if err := checkLevel(t.site); err != nil {
		return "", err
	}
	for _, level := range levels {
		if err := checkLevel(level); err != nil {
			return "", err
		}
	}
	return t.prefix() + strings.Join(levels, "/"), nil
}

func checkLevel(level string) error {
	if level == "" || strings.ContainsFunc(level, func(r rune) bool {
		return r == '+' || r == '#' || r == '/' || r == utf8.RuneError || unicode.IsControl(r)
	}) {
		return fmt.Errorf("the name %q cannot be part of an MQTT topic", level)
	}
	return nil
}

// recordMessage is never retained, so history cannot overwrite present state.
func (t topics) recordMessage(r *record.Record) (mqttconn.Message, error) {
	leaf := r.Kind.String()
	if r.Kind == record.Alarm {
		leaf = "alarm-event"
	}
	topic, err := t.join(r.Name, leaf)
	return mqttconn.Message{Topic: topic, Payload: r.AppendJSON(nil), QoS: 1}, err
}

func statusMessage(topic string, online bool) mqttconn.Message {
	now := time.Now().UTC().Format(time.RFC3339Nano)
	payload := fmt.Appendf(nil, `{"v":1,"time":%q,"online":%t}`, now, online)
	return retainedMessage(topic, payload)
}
