package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/schematest"
)

type asyncAPI struct {
	Channels   map[string]struct{ Address string }
	Operations map[string]struct {
		Channel struct {
			Ref string `json:"$ref"`
		}
		Bindings struct {
			MQTT struct {
				QoS    byte
				Retain bool
			}
		}
	}
}

// channel is a kind of topic, as the document has it.
type channel struct {
	topic    *regexp.Regexp
	schema   string
	qos      byte
	retained bool
}

func (c channel) carries(m peertest.Message) bool { return c.topic.MatchString(m.Topic) }

var placeholder = regexp.MustCompile(`{\w+}`)

// templateOf matches the topics or paths of a template such as a/{name}/b.
func templateOf(template string) *regexp.Regexp {
	return regexp.MustCompile("^" + placeholder.ReplaceAllString(template, "[^/]+") + "$")
}

func documentedChannels(t *testing.T) (all []channel) {
	doc := schematest.Read[asyncAPI](t, "asyncapi.yaml")
	for _, o := range doc.Operations {
		name := path.Base(o.Channel.Ref)
		schema := fmt.Sprintf("asyncapi.yaml#/channels/%[1]s/messages/%[1]s/payload", name)
		all = append(all, channel{templateOf(doc.Channels[name].Address), schema, o.Bindings.MQTT.QoS, o.Bindings.MQTT.Retain})
	}
	if len(all) != len(doc.Channels) {
		t.Errorf("%d channels have %d operations", len(doc.Channels), len(all))
	}
	return all
}

// liveSchemas are by name, since any values at all would pass as a device's.
var liveSchemas = map[string]string{
	"cell": "Device", "dyno": "Device", "beam": "Device", "ghost": "Device", "makeup": "Tong", "breakout": "Tong", "idle": "Tong",
	"w5910": "Well", "tapper": "HotTap", "daemon": "Daemon", "bus:floor": "Bus", "destination:mqtt": "Destination",
}

// checkTopics wants a message on every documented topic, and none on any other.
func checkTopics(t *testing.T, broker string, sub *peertest.Subscriber) {
	sendCommands(t, broker, sub)
	channels, schemas := documentedChannels(t), schematest.Load(t, "asyncapi.yaml", "records.yaml")
	late := peertest.Subscribe(t, broker, "#", peertest.SubscriberOptions{})
	late.Wait("rigfloor/pad/cell/live", 3) // these queue behind what is retained
	for _, c := range channels {
		peertest.Eventually(t, "a message on "+c.topic.String(), func() bool { return slices.ContainsFunc(sub.All(), c.carries) })
		if retained := slices.ContainsFunc(late.All(), func(m peertest.Message) bool { return m.Retained && c.carries(m) }); retained != c.retained {
			t.Errorf("%s: retained is %v, against the document", c.topic, retained)
		}
	}
	reported := map[string]bool{}
	for _, m := range sub.All() {
		if err := checkMessage(t, m, channels, schemas); err != nil && !reported[m.Topic] {
			reported[m.Topic] = true
			t.Errorf("%s: %v\n%.600s", m.Topic, err, m.Payload)
		}
	}
}

func checkMessage(t *testing.T, m peertest.Message, channels []channel, schemas schematest.Set) error {
	i := slices.IndexFunc(channels, func(c channel) bool { return c.carries(m) })
	if i < 0 {
		return errors.New("docs/schemas/asyncapi.yaml lacks this topic")
	}
	if m.QoS != channels[i].qos {
		return fmt.Errorf("QoS %d, against the document", m.QoS)
	}
	if err := schemas.Check(channels[i].schema, m.Payload); err != nil || path.Base(m.Topic) != "live" {
		return err
	}
	values := peertest.Decode[struct{ Values json.RawMessage }](t, m).Values
	return schemas.Check("records.yaml#/definitions/"+liveSchemas[strings.Split(m.Topic, "/")[2]]+"Values", values)
}

// sendCommands has one command obeyed and one refused.
func sendCommands(t *testing.T, broker string, sub *peertest.Subscriber) {
	client := paho.NewClient(paho.NewClientOptions().AddBroker(broker).SetClientID("scada"))
	if token := client.Connect(); !token.WaitTimeout(peertest.Patience) || token.Error() != nil {
		t.Fatal("cannot connect: ", token.Error())
	}
	defer client.Disconnect(100)
	for _, alarm := range []string{"load_high", "absent"} {
		client.Publish("rigfloor/pad/dyno/alarm-command", 1, false,
			fmt.Sprintf(`{"alarm": %q, "command": "shelve", "duration": "2h", "reason": "new cell", "by": "scada", "request": "41"}`, alarm))
	}
	for i, m := range sub.Wait("rigfloor/pad/dyno/alarm-result", 2) {
		if peertest.Decode[struct{ OK bool }](t, m).OK != (i == 0) {
			t.Errorf("answer %d: %s", i, m.Payload)
		}
	}
}
