package peertest

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// sparkplugRules is what a strict host remembers of one edge node.
type sparkplugRules struct {
	online  bool
	bdSeq   int64
	seq     int
	aliases map[uint64][2]string      // to device and name
	born    map[string]map[string]int // by device, then name: the datatype
}

// check holds m against what came before, and names its aliased metrics.
func (r *sparkplugRules) check(m SparkplugMessage) error {
	if m.Retained || (m.QoS == 1) != (m.Verb == "NDEATH") {
		return fmt.Errorf("QoS %d, retained %t", m.QoS, m.Retained)
	}
	if m.Verb == "NDEATH" || m.Verb == "NBIRTH" {
		if err := r.session(m); err != nil || m.Verb == "NDEATH" {
			return err
		}
	}
	want := r.seq
	r.seq = (r.seq + 1) % 256
	switch {
	case !r.online:
		return errors.New("the node is not born")
	case m.Seq == nil || *m.Seq != want:
		return fmt.Errorf("seq is not %d", want)
	case time.Since(time.UnixMilli(m.Timestamp)).Abs() > time.Hour:
		return fmt.Errorf("timestamp %d is not the present in UTC milliseconds", m.Timestamp)
	}
	take := r.data
	if m.Verb == "NBIRTH" || m.Verb == "DBIRTH" {
		take, r.born[m.Device] = r.declare, map[string]int{}
	} else if r.born[m.Device] == nil {
		return errors.New("the device is not born")
	}
	if m.Verb == "DDEATH" {
		delete(r.born, m.Device)
	}
	for i := range m.Metrics {
		x := &m.Metrics[i]
		if err := errors.Join(take(m.Device, x), x.checkValue()); err != nil {
			return fmt.Errorf("metric %q: %w", x.Name, err)
		}
	}
	return nil
}

func (r *sparkplugRules) session(m SparkplugMessage) error {
	bdSeq := m.Metric("bdSeq")
	if bdSeq.Datatype != 4 || bdSeq.Long == nil || *bdSeq.Long > 255 {
		return errors.New("bdSeq must be an Int64 up to 255")
	}
	if m.Verb == "NDEATH" {
		r.online = r.online && *bdSeq.Long != r.bdSeq
		if m.Seq != nil || len(m.Metrics) != 1 {
			return errors.New("it must hold bdSeq alone")
		}
		return nil
	}
	*r = sparkplugRules{online: true, bdSeq: *bdSeq.Long, aliases: map[uint64][2]string{}, born: map[string]map[string]int{}}
	if x := m.Metric("Node Control/Rebirth"); x.Boolean == nil || *x.Boolean || x.Alias != nil {
		return errors.New("it must hold Node Control/Rebirth, false and without an alias")
	}
	return nil
}

func (r *sparkplugRules) declare(device string, x *SparkplugMetric) error {
	if x.Name == "" || x.Datatype == 0 || r.born[device][x.Name] != 0 || x.IsHistorical {
		return errors.New("a birth needs a name of its own, a datatype and the present value")
	}
	r.born[device][x.Name] = x.Datatype
	if x.Alias != nil {
		if other, taken := r.aliases[*x.Alias]; taken && other != [2]string{device, x.Name} {
			return fmt.Errorf("its alias is that of %v", other)
		}
		r.aliases[*x.Alias] = [2]string{device, x.Name}
	}
	return nil
}

func (r *sparkplugRules) data(device string, x *SparkplugMetric) error {
	if x.Alias != nil {
		owner := r.aliases[*x.Alias]
		if x.Name != "" || owner[0] != device {
			return errors.New("an alias must come without a name, and be this device's")
		}
		x.Name = owner[1]
	}
	if declared := r.born[device][x.Name]; declared == 0 || declared != x.Datatype {
		return errors.New("no birth lists it with that datatype")
	}
	return nil
}

func (m SparkplugMetric) checkValue() error {
	valued := map[int]bool{4: m.Long != nil, 10: m.Double != nil, 11: m.Boolean != nil, 12: m.Text != nil}[m.Datatype]
	if valued == m.IsNull || m.Timestamp == 0 {
		return errors.New("it needs a time, and either is_null or a value of its datatype")
	}
	if q := m.Property("Quality"); len(m.Properties.Keys) > 0 &&
		(q.Type != 3 || !slices.Contains([]int{0, 192, 500}, q.IntValue) || valued != (q.IntValue == 192)) {
		return fmt.Errorf("its Quality is %+v, and is_null %t", q, m.IsNull)
	}
	return nil
}
