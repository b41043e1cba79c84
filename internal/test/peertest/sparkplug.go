package peertest

import (
	"encoding/json"
	"fmt"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// sparkplugCodec turns each line of base64 into a payload as JSON, and each
// line of JSON into base64. It uses the raw schema, which hides nothing.
const sparkplugCodec = `
const {Payload} = require(process.argv[1]).org.eclipse.tahu.protobuf;
require("readline").createInterface({input: process.stdin}).on("line", line => {
	const v = JSON.parse(line);
	console.log(JSON.stringify(typeof v === "string"
		? Payload.toObject(Payload.decode(Buffer.from(v, "base64")), {longs: Number})
		: Buffer.from(Payload.encode(Payload.fromObject(v)).finish()).toString("base64")));
});`

// SparkplugMetric is a metric as sparkplug-payload reads it. A nil was absent.
type SparkplugMetric struct {
	Name         string   `json:"name,omitempty"`
	Alias        *uint64  `json:"alias,omitempty"`
	Timestamp    int64    `json:"timestamp,omitempty"`
	Datatype     int      `json:"datatype,omitempty"`
	IsHistorical bool     `json:"isHistorical,omitempty"`
	IsNull       bool     `json:"isNull,omitempty"`
	Long         *int64   `json:"longValue,omitempty"`
	Double       *float64 `json:"doubleValue,omitempty"`
	Boolean      *bool    `json:"booleanValue,omitempty"`
	Text         *string  `json:"stringValue,omitempty"`
	Properties   struct {
		Keys   []string
		Values []SparkplugProperty
	} `json:"properties,omitzero"`
}

// SparkplugProperty is the value of a metric's property.
type SparkplugProperty struct {
	Type        int
	IntValue    int
	StringValue string
}

// Property returns the zero value for a key that the metric lacks.
func (m SparkplugMetric) Property(key string) SparkplugProperty {
	if i := slices.Index(m.Properties.Keys, key); i >= 0 {
		return m.Properties.Values[i]
	}
	return SparkplugProperty{}
}

// SparkplugMessage is a decoded message, with the names of aliases filled in.
type SparkplugMessage struct {
	Message      `json:"-"`
	Verb, Device string `json:"-"`
	Timestamp    int64
	Seq          *int
	Metrics      []SparkplugMetric
}

// Metric returns the zero value for a name that the message lacks.
func (m SparkplugMessage) Metric(name string) SparkplugMetric {
	if i := slices.IndexFunc(m.Metrics, func(x SparkplugMetric) bool { return x.Name == name }); i >= 0 {
		return m.Metrics[i]
	}
	return SparkplugMetric{}
}

// SparkplugHost decodes what one edge node sends with npm's sparkplug-payload,
// and fails the test on any message that breaks the rules of Sparkplug B 3.0.
type SparkplugHost struct {
	t        testing.TB
	sub      *Subscriber
	requests *json.Encoder
	replies  *json.Decoder
	read     int
	messages []SparkplugMessage
	rules    sparkplugRules
}

// StartSparkplugHost follows the messages of sub, which must begin before a birth.
func StartSparkplugHost(t testing.TB, sub *Subscriber) *SparkplugHost {
	t.Helper()
	schema := filepath.Join(filepath.SplitList(build.Default.GOPATH)[0], "lib/node_modules/sparkplug-payload/lib/sparkplugPayloadProto.js")
	if _, err := os.Stat(schema); err != nil {
		Missing(t, "sparkplug-payload is not in GOPATH/lib/node_modules")
	}
	node := exec.Command(Require(t, "node"), "-e", sparkplugCodec, schema)
	node.Stderr = os.Stderr
	in, err := node.StdinPipe()
	must(t, err)
	out, err := node.StdoutPipe()
	must(t, err)
	must(t, node.Start())
	h := &SparkplugHost{t: t, sub: sub, requests: json.NewEncoder(in), replies: json.NewDecoder(out)}
	t.Cleanup(func() {
		defer func() { _, _ = in.Close(), node.Wait() }()
		h.All() // holds the last messages to the rules too
	})
	return h
}

// Encode returns a payload of these metrics.
func (h *SparkplugHost) Encode(metrics ...SparkplugMetric) (payload []byte) {
	h.t.Helper()
	must(h.t, h.requests.Encode(map[string][]SparkplugMetric{"metrics": metrics}))
	must(h.t, h.replies.Decode(&payload))
	return payload
}

// All returns the node's messages so far, in order of arrival.
func (h *SparkplugHost) All() []SparkplugMessage {
	h.t.Helper()
	for _, raw := range h.sub.All()[h.read:] {
		h.read++
		levels := append(strings.Split(raw.Topic, "/"), "", "")
		if levels[1] == "STATE" || levels[2] == "NCMD" {
			continue
		}
		m := SparkplugMessage{Message: raw, Verb: levels[2], Device: levels[4]}
		must(h.t, h.requests.Encode(raw.Payload))
		must(h.t, h.replies.Decode(&m))
		if err := h.rules.check(m); err != nil {
			h.t.Errorf("message %d, on %s: %v", len(h.messages), raw.Topic, err)
		}
		h.messages = append(h.messages, m)
	}
	return slices.Clone(h.messages)
}

// Messages returns those so far of one type and device; the node's have no device.
func (h *SparkplugHost) Messages(verb, device string) []SparkplugMessage {
	h.t.Helper()
	return slices.DeleteFunc(h.All(), func(m SparkplugMessage) bool { return m.Verb != verb || m.Device != device })
}

// Wait returns the nth message of a type and device, counting from 1.
func (h *SparkplugHost) Wait(verb, device string, n int) SparkplugMessage {
	h.t.Helper()
	Eventually(h.t, fmt.Sprintf("%s %s number %d", verb, device, n), func() bool { return len(h.Messages(verb, device)) >= n })
	return h.Messages(verb, device)[n-1]
}

// WaitMetric returns the first value of a device's metric, past or future, that match accepts.
func (h *SparkplugHost) WaitMetric(device, name string, match func(SparkplugMetric) bool) (found SparkplugMetric) {
	h.t.Helper()
	Eventually(h.t, "a matching "+name+" of "+device, func() bool {
		return slices.ContainsFunc(h.All(), func(m SparkplugMessage) bool {
			found = m.Metric(name)
			return m.Device == device && found.Name == name && match(found)
		})
	})
	return found
}
