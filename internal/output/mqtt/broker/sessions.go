package broker

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/nats-io/nats-server/v2/server"
)

// sessions are nats-server's records of its clients, by subject. A subject ends
// in a hash of the client's id, with which the names of its consumers begin.
type sessions map[string]json.RawMessage

// session is what is needed here of such a record.
type session struct {
	Clean   bool
	Subs    map[string]byte
	Cons    map[string]*server.ConsumerConfig
	Release *server.ConsumerConfig `json:"pubrel"`
}

// decodeSession takes a record that it cannot read for one that is not to be kept.
func decodeSession(raw []byte) (s session) {
	if json.Unmarshal(raw, &s) != nil {
		return session{Clean: true}
	}
	return s
}

// readSessions returns the latest record of each client, and the highest sequence.
func (s stream) readSessions(blocks []block) (sessions, uint64, error) {
	all, subjects, latest := sessions{}, map[uint64]string{}, map[string]uint64{}
	last, err := s.read(blocks, func(e entry) {
		if e.gone {
			delete(all, subjects[e.sequence])
			return
		}
		subject := string(e.subject)
		delete(subjects, latest[subject])
		all[subject], subjects[e.sequence], latest[subject] = bytes.Clone(e.body), subject, e.sequence
	})
	return all, last, err
}

// subscribers returns the sessions that are persistent and have a subscription.
func (all sessions) subscribers() sessions {
	some := sessions{}
	for subject, raw := range all {
		if s := decodeSession(raw); !s.Clean && len(s.Subs) > 0 {
			some[subject] = raw
		}
	}
	return some
}

func (all sessions) equal(other sessions) bool {
	return maps.EqualFunc(all, other, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) })
}

// consumers returns those that the persistent sessions have on a stream, by name.
func (all sessions) consumers(stream string) map[string]*server.ConsumerConfig {
	named := map[string]*server.ConsumerConfig{}
	for _, raw := range all {
		s := decodeSession(raw)
		on := map[string][]*server.ConsumerConfig{heldStream: slices.Collect(maps.Values(s.Cons)), releaseStream: {s.Release}}
		for _, c := range on[stream] {
			if c != nil && !s.Clean {
				named[c.Durable] = c
			}
		}
	}
	return named
}

func consumerPrefix(subject string) string {
	return subject[strings.LastIndexByte(subject, '.')+1:] + "_"
}

// own reports whether a consumer is that of any session, persistent or not.
func (all sessions) own(consumer string) bool {
	for subject := range all {
		if strings.HasPrefix(consumer, consumerPrefix(subject)) {
			return true
		}
	}
	return false
}

// outdated reports whether a client has subscribed to more since this record.
// To restore it would say "session present" to a client that then gets nothing.
func (all sessions) outdated(subject string, held stream) bool {
	known, prefix := all.consumers(heldStream), consumerPrefix(subject)
	folders, _ := os.ReadDir(held.consumers()) // none says nothing
	return slices.ContainsFunc(folders, func(f os.DirEntry) bool {
		return strings.HasPrefix(f.Name(), prefix) && known[f.Name()] == nil
	})
}
