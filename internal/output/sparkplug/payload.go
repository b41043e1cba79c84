package sparkplug

import (
	"math"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
)

// dataType is a Sparkplug data type.
type dataType uint8

const (
	typeInt32   dataType = 3
	typeInt64   dataType = 4
	typeDouble  dataType = 10
	typeBoolean dataType = 11
	typeString  dataType = 12
)

// Field numbers of the Sparkplug B schema.
const (
	payloadTimestamp, payloadMetric, payloadSeq = 1, 2, 3

	metricName, metricAlias, metricTimestamp, metricType = 1, 2, 3, 4
	metricHistorical, metricNull, metricProperties       = 5, 7, 9
	metricLong, metricDouble, metricBoolean, metricText  = 11, 13, 14, 15

	propertyKey, propertyValue              = 1, 2
	propertyType, propertyInt, propertyText = 1, 3, 8
)

const (
	bdSeqName   = "bdSeq"
	rebirthName = "Node Control/Rebirth"
)

// encode returns the payload of m. A death of the node has no seq.
func (m message) encode(now time.Time, seq uint8, aliases bool) []byte {
	b := appendUint(nil, payloadTimestamp, millis(now))
	declare := m.verb != nodeData && m.verb != deviceData
	var one []byte
	for _, x := range m.metrics {
		if !aliases {
			x.alias = 0
		}
		one = x.append(one[:0], declare, m.historical)
		b = appendBytes(b, payloadMetric, one)
	}
	if m.verb == nodeDeath {
		return b
	}
	return appendUint(b, payloadSeq, uint64(seq))
}

func (x metric) append(b []byte, declare, historical bool) []byte {
	if declare || x.alias == 0 {
		b = appendText(b, metricName, x.name)
	}
	if x.alias != 0 {
		b = appendUint(b, metricAlias, x.alias)
	}
	b = appendUint(b, metricTimestamp, millis(x.time))
	// Data may leave the type out, but common decoders then drop the value.
	b = appendUint(b, metricType, uint64(x.dataType))
	if historical {
		b = appendUint(b, metricHistorical, 1)
	}
	if x.key != "" { // bdSeq and the controls measure nothing
		b = appendBytes(b, metricProperties, x.properties(declare))
	}
	switch {
	case x.quality != good:
		return appendUint(b, metricNull, 1)
	case x.dataType == typeString:
		return appendText(b, metricText, x.text)
	case x.dataType == typeBoolean:
		return appendUint(b, metricBoolean, protowire.EncodeBool(x.number != 0))
	case x.dataType == typeInt64:
		return appendUint(b, metricLong, uint64(x.number))
	}
	return protowire.AppendFixed64(protowire.AppendTag(b, metricDouble, protowire.Fixed64Type), math.Float64bits(x.number))
}

func (x metric) properties(declare bool) []byte {
	keys := appendText(nil, propertyKey, "Quality")
	values := appendBytes(nil, propertyValue, appendUint(appendUint(nil, propertyType, uint64(typeInt32)), propertyInt, uint64(x.quality)))
	add := func(key, text string) {
		keys = appendText(keys, propertyKey, key)
		values = appendBytes(values, propertyValue, appendText(appendUint(nil, propertyType, uint64(typeString)), propertyText, text))
	}
	if declare && x.unit != "" {
		add("engUnit", x.unit)
	}
	if x.reason != "" {
		add("Reason", x.reason)
	}
	return append(keys, values...)
}

func millis(t time.Time) uint64 { return uint64(max(t.UnixMilli(), 0)) }

func appendUint(b []byte, field protowire.Number, v uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(b, field, protowire.VarintType), v)
}

func appendBytes(b []byte, field protowire.Number, v []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(b, field, protowire.BytesType), v)
}

func appendText(b []byte, field protowire.Number, v string) []byte {
	return protowire.AppendString(protowire.AppendTag(b, field, protowire.BytesType), v)
}
