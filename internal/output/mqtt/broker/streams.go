package broker

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// The streams in which nats-server keeps its MQTT state.
const (
	sessionStream  = "$MQTT_sess"
	heldStream     = "$MQTT_msgs" // QoS 1 and 2 messages that a subscriber has yet to acknowledge
	retainedStream = "$MQTT_rmsgs"
	inboundStream  = "$MQTT_qos2in"
	releaseStream  = "$MQTT_out"
)

// stream is the folder of one stream, and the settings that it must have.
type stream struct {
	dir    string
	config server.StreamConfig
}

// streamsIn describes the streams as nats-server makes them, sessions first,
// but with a bound on what is held. Unbounded, one subscriber that never
// returns would fill the store, and every message would then be refused.
func streamsIn(dir string, held int64) (all []stream) {
	for _, c := range []server.StreamConfig{
		{Name: sessionStream, Subjects: []string{"$MQTT.sess.>"}, MaxBytes: -1, MaxMsgsPer: 1},
		{Name: heldStream, Subjects: []string{"$MQTT.msgs.>"}, MaxBytes: held, Retention: server.InterestPolicy},
		{Name: retainedStream, Subjects: []string{"$MQTT.rmsgs.>"}, MaxBytes: -1, MaxMsgsPer: 1},
		{Name: inboundStream, Subjects: []string{"$MQTT.qos2.in.>"}, MaxBytes: -1, MaxMsgsPer: 1, Discard: server.DiscardNew, DiscardNewPer: true},
		{Name: releaseStream, Subjects: []string{"$MQTT.out.>"}, MaxBytes: -1, Retention: server.InterestPolicy},
	} {
		c.Storage, c.Replicas = server.FileStorage, 1
		all = append(all, stream{filepath.Join(dir, "jetstream", server.DEFAULT_GLOBAL_ACCOUNT, "streams", c.Name), c})
	}
	return all
}

// writeSettings puts the stream's settings in place of whatever is there.
func (s stream) writeSettings() error {
	return writeMeta(s.dir, s.config.Name, server.FileStreamInfo{StreamConfig: s.config})
}

// consumers holds a folder for each subscription at QoS 1 or 2.
func (s stream) consumers() string { return filepath.Join(s.dir, "obs") }

// A consumer's place is a file with no checksum: two fixed bytes, and then
// varints for what it has acknowledged and been sent (each as a count and a
// sequence), for how many are pending and for how many were sent twice.
const placeFile, placeMagic = "o.dat", "\x16\x02"

// writeConsumer makes a consumer that is owed all that comes after a sequence.
func (s stream) writeConsumer(c *server.ConsumerConfig, after uint64) error {
	dir, place := filepath.Join(s.consumers(), c.Durable), []byte(placeMagic)
	for _, n := range []uint64{1, after, 1, after, 0, 0} {
		place = binary.AppendUvarint(place, n)
	}
	if err := writeMeta(dir, s.config.Name+"/"+c.Durable, server.FileConsumerInfo{Name: c.Durable, ConsumerConfig: *c}); err != nil {
		return err
	}
	return ensureFile(filepath.Join(dir, placeFile), place)
}

// consumerPlace returns the sequence up to which a consumer is owed nothing, by
// its own file. That is 0 if the file cannot be read.
func (s stream) consumerPlace(name string) uint64 {
	raw, _ := os.ReadFile(filepath.Join(s.consumers(), name, placeFile)) // as good as empty
	raw, ok := bytes.CutPrefix(raw, []byte(placeMagic))
	r := bytes.NewReader(raw)
	var n [5]uint64
	for i := range n {
		var err error
		if n[i], err = binary.ReadUvarint(r); err != nil || !ok {
			return 0
		}
	}
	return settledUpTo(n[1], n[3], n[4] > 0)
}

// settledUpTo allows for a new consumer, which has acknowledged nothing but
// starts at the stream's end.
func settledUpTo(acknowledged, sent uint64, pending bool) uint64 {
	if pending {
		return acknowledged
	}
	return sent
}

func writeMeta[T server.FileStreamInfo | server.FileConsumerInfo](dir, key string, meta T) error {
	raw, err := json.Marshal(meta)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	sum := newSum(key)
	sum.Write(raw)
	return errors.Join(
		ensureFile(filepath.Join(dir, server.JetStreamMetaFile), raw),
		ensureFile(filepath.Join(dir, server.JetStreamMetaFileSum), hex.AppendEncode(nil, sum.Sum(nil))))
}

// ensureFile does not sync, since every start writes these files again.
func ensureFile(path string, content []byte) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return nil
	}
	return os.WriteFile(path, content, 0o600)
}

// addBlock writes messages as a new last file of the stream.
func (s stream) addBlock(number int, entries []entry) error {
	var raw []byte
	for _, e := range entries {
		raw = appendEntry(raw, s.blockSum(number), e, time.Now())
	}
	// Without its index, nats-server reads the blocks.
	if err := errors.Join(os.MkdirAll(s.messages(), 0o750), os.RemoveAll(filepath.Join(s.messages(), "index.db"))); err != nil {
		return err
	}
	return replaceFile(s.blockPath(number), raw)
}
