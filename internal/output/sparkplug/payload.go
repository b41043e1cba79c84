package sparkplug

import (
	"time"

	"google.golang.org/protobuf/proto"

	"rigfloor/internal/output/sparkplug/pb"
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

const (
	bdSeqName   = "bdSeq"
	rebirthName = "Node Control/Rebirth"
)

// encode returns the payload of m. A death of the node has no seq.
func (m message) encode(now time.Time, seq uint8, aliases bool) []byte {
	p := &pb.Payload{Timestamp: millis(now)}
	declare := m.verb != nodeData && m.verb != deviceData
	for _, x := range m.metrics {
		if !aliases {
			x.alias = 0
		}
		p.Metrics = append(p.Metrics, x.encode(declare, m.historical))
	}
	if m.verb != nodeDeath {
		p.Seq = new(uint64(seq))
	}
	payload, _ := proto.Marshal(p) // only a missing required field fails, and the schema has none
	return payload
}

func (x metric) encode(declare, historical bool) *pb.Metric {
	// Data may leave the type out, but common decoders then drop the value.
	m := &pb.Metric{Timestamp: millis(x.time), Datatype: new(uint32(x.dataType))}
	if declare || x.alias == 0 {
		m.Name = new(x.name)
	}
	if x.alias != 0 {
		m.Alias = new(x.alias)
	}
	if historical {
		m.IsHistorical = new(true)
	}
	if x.key != "" { // bdSeq and the controls measure nothing
		m.Properties = x.properties(declare)
	}
	switch {
	case x.quality != good:
		m.IsNull = new(true)
	case x.dataType == typeString:
		m.StringValue = new(x.text)
	case x.dataType == typeBoolean:
		m.BooleanValue = new(x.number != 0)
	case x.dataType == typeInt64:
		m.LongValue = new(uint64(x.number))
	default:
		m.DoubleValue = new(x.number)
	}
	return m
}

func (x metric) properties(declare bool) *pb.PropertySet {
	set := &pb.PropertySet{
		Keys:   []string{"Quality"},
		Values: []*pb.PropertyValue{{Type: new(uint32(typeInt32)), IntValue: new(uint32(x.quality))}},
	}
	add := func(key, text string) {
		set.Keys = append(set.Keys, key)
		set.Values = append(set.Values, &pb.PropertyValue{Type: new(uint32(typeString)), StringValue: &text})
	}
	if declare && x.unit != "" {
		add("engUnit", x.unit)
	}
	if x.reason != "" {
		add("Reason", x.reason)
	}
	return set
}

func millis(t time.Time) *uint64 { return new(uint64(max(t.UnixMilli(), 0))) }
