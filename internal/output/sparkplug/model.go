package sparkplug

import (
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// Message types, as topics name them.
const (
	nodeBirth   = "NBIRTH"
	nodeData    = "NDATA"
	nodeDeath   = "NDEATH"
	nodeCommand = "NCMD"
	deviceBirth = "DBIRTH"
	deviceData  = "DDATA"
	deviceDeath = "DDEATH"
)

// maxOutbox bounds the messages that wait for a slow broker. Past it they give
// way to new births, and the store supplies the alarm events among them.
const maxOutbox = 2048

// message is a publication that has yet to get its seq.
type message struct {
	verb, device string
	metrics      []metric
	historical   bool
	event        string // ID of the alarm event that it reports
}

// device is a Sparkplug device or, without a name, the node itself.
type device struct {
	deviceLayout
	folders []*folder
	values  *folder
	latest  map[record.Kind]*folder

	waiting         *record.Record // live values, until the next report
	heard, answered time.Time
	born            bool
}

// model holds every metric's present value, and the messages that a host needs
// to follow them. It reads no clock and does no I/O.
type model struct {
	node      *device
	devices   []*device
	byName    map[string]*device
	alarms    map[board.Key][]*folder
	lastAlias uint64

	bdSeq             uint8
	online, birthsDue bool
	outbox            []message
	dropped           int64
}

func newModel(now time.Time, l Layout) *model {
	m := &model{node: &device{born: true}, byName: map[string]*device{}, alarms: map[board.Key][]*folder{}}
	for _, layout := range l.devices {
		d := &device{deviceLayout: layout, latest: map[record.Kind]*folder{}, answered: now}
		d.values = m.addFolder(d, "", d.live)
		for _, r := range d.records {
			d.latest[r.kind] = m.addFolder(d, r.prefix, r.fields)
		}
		m.devices, m.byName[d.name] = append(m.devices, d), d
	}
	return m
}

func (m *model) addFolder(d *device, prefix string, fields []field) *folder {
	f := &folder{device: d, prefix: prefix}
	for _, x := range fields {
		m.declare(f, x)
	}
	d.folders = append(d.folders, f)
	return f
}

func (m *model) declare(f *folder, x field) {
	m.lastAlias++
	f.metrics = append(f.metrics, metric{field: x, name: f.prefix + x.key, alias: m.lastAlias, reading: reading{quality: stale}})
	m.birthsDue = true
}

// admit declares the fields of r that the layout did not foresee.
func (m *model) admit(f *folder, r *record.Record) {
	for _, v := range r.Fields {
		if !f.has(v.Key) {
			m.declare(f, field{key: v.Key, dataType: typeOf(v.Type)})
		}
	}
}

// open starts a session's messages.
func (m *model) open(bdSeq uint8) { m.bdSeq, m.online, m.birthsDue, m.outbox = bdSeq, true, true, nil }

func (m *model) close() { m.online, m.outbox = false, nil }

// take returns the messages to publish, in order.
func (m *model) take(now time.Time) []message {
	m.announce(now)
	out := m.outbox
	m.outbox = nil
	return out
}

// announce queues all births, if they are due.
func (m *model) announce(now time.Time) {
	if !m.online || !m.birthsDue {
		return
	}
	m.birthsDue = false
	rebirth := metric{name: rebirthName, field: field{dataType: typeBoolean}, reading: reading{quality: good}, time: now}
	m.outbox = append(m.outbox, message{verb: nodeBirth, metrics: append([]metric{bdSeqMetric(now, m.bdSeq), rebirth}, m.node.metrics(now)...)})
	for _, d := range m.devices {
		if d.born = !m.lost(now, d); d.born {
			m.outbox = append(m.outbox, d.birth(now))
		}
	}
}

func bdSeqMetric(now time.Time, bdSeq uint8) metric {
	return metric{name: bdSeqName, field: field{dataType: typeInt64}, reading: reading{quality: good, number: float64(bdSeq)}, time: now}
}

func (d *device) metrics(now time.Time) (all []metric) {
	for _, f := range d.folders {
		all = append(all, f.metrics...)
	}
	for i := range all {
		if all[i].time.IsZero() {
			all[i].time = now
		}
	}
	return all
}

func (d *device) birth(now time.Time) message {
	return message{verb: deviceBirth, device: d.name, metrics: d.metrics(now)}
}

func (d *device) death() message { return message{verb: deviceDeath, device: d.name} }

func (d *device) data(metrics []metric) message {
	if d.name == "" {
		return message{verb: nodeData, metrics: metrics}
	}
	return message{verb: deviceData, device: d.name, metrics: metrics}
}

// report queues changes, unless a birth is to carry them.
func (m *model) report(d *device, changed []metric, event string) {
	if len(changed) == 0 || !m.online || m.birthsDue || !d.born {
		return
	}
	if len(m.outbox) >= maxOutbox+len(m.devices) {
		m.dropped += int64(len(m.outbox))
		m.outbox, m.birthsDue = nil, true
		return
	}
	data := d.data(changed)
	data.event = event
	m.outbox = append(m.outbox, data)
}

// live takes a sample, which waits for the next sweep unless atOnce.
func (m *model) live(now time.Time, r *record.Record, atOnce bool) {
	d := m.byName[r.Name]
	if d == nil || r.Kind == record.Health {
		return
	}
	if d.waiting, d.heard = r, now; isAnswer(r) {
		d.answered = now
	}
	if atOnce {
		m.reportLive(d)
	}
}

// isAnswer tells a device whose sensors have failed from one that cannot be read.
func isAnswer(r *record.Record) bool {
	return len(r.Fields) > 0 || slices.ContainsFunc(r.Bad, func(g record.Gap) bool { return !slices.Contains(unanswered, g.Reason) })
}

// A gateway answers for a dead slave with an exception.
var unanswered = []string{
	acquisition.Timeout.String(), acquisition.BadFrame.String(), acquisition.Exception.String(),
	acquisition.LinkDown.String(), acquisition.Resyncing.String(), monitor.ReasonStale,
}

func (m *model) reportLive(d *device) {
	if r := d.waiting; r != nil {
		d.waiting = nil
		m.admit(d.values, r)
		m.report(d, d.values.set(r, false), "")
	}
}

// sweep reports the samples that wait.
func (m *model) sweep() {
	for _, d := range m.devices {
		m.reportLive(d)
	}
}

// watch notices silence, and devices that are lost or back.
func (m *model) watch(now time.Time) {
	for _, d := range m.devices {
		if now.Sub(d.heard) > d.patience {
			d.waiting = nil
			m.report(d, d.values.expire(now), "")
		}
		if !m.online || m.birthsDue || d.born != m.lost(now, d) {
			continue
		}
		m.reportLive(d)
		if d.born = !d.born; d.born {
			m.outbox = append(m.outbox, d.birth(now))
		} else {
			m.outbox = append(m.outbox, d.death())
		}
	}
}

func (m *model) lost(now time.Time, d *device) bool {
	source := m.byName[d.source]
	return source != nil && now.Sub(source.answered) > source.patience
}

// recall makes r the latest record of its kind, for the next birth.
func (m *model) recall(r *record.Record) {
	if f := m.folderOf(r); f != nil {
		m.admit(f, r)
		f.set(r, true)
	}
}

// folderOf returns nil for a record that has no metrics: a card, or one of an
// asset or alarm that is gone.
func (m *model) folderOf(r *record.Record) *folder {
	if folders := m.alarms[board.Key{Name: r.Name, Alarm: r.Alarm}]; len(folders) > 0 {
		return folders[0]
	}
	if d := m.byName[r.Name]; d != nil {
		return d.latest[r.Kind]
	}
	return nil
}

// stored returns the messages for a record from the store, after any that were
// waiting. A historical record leaves present values alone.
func (m *model) stored(now time.Time, r *record.Record, historical bool) []message {
	f := m.folderOf(r)
	if f == nil {
		return nil
	}
	if r.Kind == record.Alarm {
		r = inUnitOf(f, r)
	} else {
		m.admit(f, r)
	}
	out, d := m.take(now), f.device
	data := d.data(f.read(r))
	if data.historical = historical; !historical {
		data.metrics = f.set(r, true)
	}
	if d.born {
		return append(out, data)
	}
	// Data must follow a birth, and a lost device must not hold up the others' records.
	return slices.Concat(out, []message{d.birth(now), data, d.death()})
}
