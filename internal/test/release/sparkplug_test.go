package release

import (
	"fmt"
	"strings"
	"sync/atomic"

	"google.golang.org/protobuf/encoding/protowire"
)

// Numbers from the Sparkplug B schema.
const (
	payloadMetrics                                          = 2
	metricName, metricType, metricProperties, metricBoolean = 1, 4, 9, 14
	propertyKeys, propertyValues, propertyText              = 1, 2, 8
	booleanType                                             = 11
)

var dataTypes = map[uint64]string{3: "Int32", 4: "Int64", 8: "UInt64", 9: "Float", 10: "Double", booleanType: "Boolean", 12: "String"}

// sparkplugWatcher notes an edge node's topics, and the metrics of its births.
type sparkplugWatcher struct {
	site       string
	add        note
	killDoomed func()
	births     atomic.Int32 // since the node last connected
}

func (w *sparkplugWatcher) take(m message) {
	levels := strings.Split(m.topic, "/")
	if len(levels) < 4 || levels[1] != "group" || levels[3] != w.site {
		return
	}
	verb, owner, pattern := levels[2], "node", "spBv1.0/{group}/"+levels[2]+"/{node}"
	if len(levels) == 5 {
		owner, pattern = levels[4], pattern+"/{device}"
	}
	m.noteTopic(w.add, pattern)
	switch {
	case m.will:
		w.births.Store(0)
		w.noteMetrics("will", m.payload)
	case verb == "DBIRTH" && owner == "doomed":
		w.killDoomed() // only a device that was born can die
	case verb == "DBIRTH":
		w.noteMetrics(owner, m.payload)
	case verb == "DDATA": // a gap's reason comes here, if the birth was before the first poll
		for _, metric := range decode(m.payload).bytes[payloadMetrics] {
			w.noteProperties(decode(metric))
		}
	case verb == "NBIRTH":
		w.noteMetrics(owner, m.payload)
		if w.births.Add(1) > 1 {
			w.add("spBv1.0/{group}/NCMD/{node} obeys Node Control/Rebirth")
		}
	}
}

func (w *sparkplugWatcher) noteMetrics(owner string, payload []byte) {
	for _, encoded := range decode(payload).bytes[payloadMetrics] {
		metric := decode(encoded)
		kind, known := dataTypes[metric.numbers[metricType]]
		if !known {
			kind = fmt.Sprint("type ", metric.numbers[metricType])
		}
		if unit := w.noteProperties(metric); unit != "" {
			kind += " in " + unit
		}
		w.add("%s %s = %s", owner, metric.first(metricName), kind)
	}
}

func (w *sparkplugWatcher) noteProperties(metric protoFields) (unit string) {
	properties := decode(metric.first(metricProperties))
	values := properties.bytes[propertyValues]
	for i, key := range properties.bytes[propertyKeys] {
		w.add("property %s", key)
		if string(key) == "engUnit" && i < len(values) {
			unit = string(decode(values[i]).first(propertyText))
		}
	}
	return unit
}

func (w *sparkplugWatcher) askRebirth(b *broker) {
	if w.births.Load() != 1 {
		return
	}
	metric := protowire.AppendString(protowire.AppendTag(nil, metricName, protowire.BytesType), "Node Control/Rebirth")
	metric = protowire.AppendVarint(protowire.AppendTag(metric, metricType, protowire.VarintType), booleanType)
	metric = protowire.AppendVarint(protowire.AppendTag(metric, metricBoolean, protowire.VarintType), 1)
	b.publish("spBv1.0/group/NCMD/"+w.site, protowire.AppendBytes(protowire.AppendTag(nil, payloadMetrics, protowire.BytesType), metric))
}

// protoFields is one level of a protocol buffer, up to its first fault.
type protoFields struct {
	bytes   map[protowire.Number][][]byte
	numbers map[protowire.Number]uint64
}

func decode(b []byte) protoFields {
	f := protoFields{map[protowire.Number][][]byte{}, map[protowire.Number]uint64{}}
	for {
		field, kind, size := protowire.ConsumeField(b)
		if size < 0 {
			return f
		}
		_, _, tag := protowire.ConsumeTag(b)
		switch kind {
		case protowire.BytesType:
			value, _ := protowire.ConsumeBytes(b[tag:])
			f.bytes[field] = append(f.bytes[field], value)
		case protowire.VarintType:
			f.numbers[field], _ = protowire.ConsumeVarint(b[tag:])
		}
		b = b[size:]
	}
}

func (f protoFields) first(field protowire.Number) []byte {
	if len(f.bytes[field]) == 0 {
		return nil
	}
	return f.bytes[field][0]
}
