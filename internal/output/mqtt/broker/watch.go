package broker

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"strings"

	"github.com/nats-io/nats-server/v2/server"

	"rigfloor/internal/output"
)

// watchSessions signals whenever the server has saved a session, until it stops.
// One subscription does not earn a NATS client library.
func watchSessions(s *server.Server, saved chan struct{}) error {
	conn, err := s.InProcessConn()
	if err != nil {
		return err
	}
	// The pipe has no buffer, so a write must not hold up reading. If it fails, so does the read.
	say := func(line string) { go func() { _, _ = io.WriteString(conn, line) }() }
	say("CONNECT {\"verbose\":false}\r\nSUB $MQTT.JSA.*.SP.> 1\r\nPING\r\n")
	go func() {
		defer func() { _ = conn.Close() }()
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			switch verb, _, _ := strings.Cut(lines.Text(), " "); verb {
			case "PING":
				say("PONG\r\n")
			case "MSG", "PONG": // a session may have come before the subscription
				output.Signal(saved)
			}
		}
	}()
	return nil
}

// streamStates returns what a running server says of its streams, by name.
func streamStates(s *server.Server) map[string]server.StreamDetail {
	all := map[string]server.StreamDetail{}
	if info, err := s.Jsz(&server.JSzOptions{Accounts: true, Streams: true, Consumer: true}); err == nil {
		for _, account := range info.AccountDetails {
			for _, stream := range account.Streams {
				all[stream.Name] = stream
			}
		}
	}
	return all
}

// inspect notes the streams whose files hold less than a running server
// believes, and reports whether any stream is known to be damaged.
func (f *folder) inspect(running *server.Server) bool {
	// A second look rules out a message or a file that was on the move.
	for name, first := range f.shortfalls(running) {
		if second := f.shortfalls(running)[name]; second != nil && second.Error() == first.Error() {
			f.hurt[name] = first
		}
	}
	return len(f.hurt) > 0
}

func (f *folder) shortfalls(running *server.Server) map[string]error {
	found, states := map[string]error{}, streamStates(running)
	for _, s := range f.streams {
		state := states[s.config.Name].State
		blocks, err := s.blocks()
		var size uint64
		for _, b := range blocks {
			size += uint64(b.Size)
		}
		switch {
		case err != nil:
			found[s.config.Name] = err
		case size < state.Bytes || state.Lost != nil && len(state.Lost.Msgs) > 0:
			found[s.config.Name] = fmt.Errorf("%s lacks some of the %d messages up to %d", s.messages(), state.Msgs, state.LastSeq)
		}
	}
	return found
}

// scrub reads a running server's messages, since it skips one that has changed
// without a word. It notes the damaged streams, and returns the bytes read.
func (f *folder) scrub() (size int64) {
	for _, s := range f.streams {
		has, err := s.check(streamLedger{}, false)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			if _, again := s.check(streamLedger{}, false); again != nil && again.Error() == err.Error() {
				f.hurt[s.config.Name] = err
			}
		}
		for _, b := range has.blocks {
			size += b.Size
		}
	}
	return size
}

// survey returns the ledger of a running server but for its blocks, and whether it holds no message.
func (f *folder) survey(running *server.Server) (now ledger, drained bool, err error) {
	// The position comes first, so that all before it is in what follows.
	now = ledger{Sent: f.source.Position(), Streams: map[string]streamLedger{}}
	states := streamStates(running)
	for _, s := range f.streams {
		name := s.config.Name
		state, ok := states[name]
		if !ok {
			return now, false, errors.New("the server has no stream " + name)
		}
		settled := map[string]uint64{}
		for _, c := range state.Consumer {
			if c != nil && name != retainedStream {
				settled[c.Name] = max(f.settled(s, c.Name), settledUpTo(c.AckFloor.Stream, c.Delivered.Stream, c.NumAckPending > 0))
			}
		}
		now.Streams[name] = streamLedger{Last: state.State.LastSeq, Settled: settled}
	}
	has, err := f.streams[0].check(streamLedger{Last: now.Streams[sessionStream].Last}, false)
	now.Subscribers = has.sessions.subscribers()
	return now, states[heldStream].State.Msgs == 0, err
}

// differs reports whether a stream has moved on since an earlier ledger.
func (l ledger) differs(from *ledger, stream string) bool {
	a, b := l.Streams[stream], from.Streams[stream]
	return a.Last != b.Last || !maps.Equal(a.Settled, b.Settled)
}

// record syncs the streams' files, and then writes a ledger that lists them.
func (f *folder) record(now ledger, drained bool) (err error) {
	var was ledger
	if f.ledger != nil {
		was = *f.ledger
	}
	for _, s := range f.streams {
		noted := now.Streams[s.config.Name]
		if noted.Blocks, err = was.noteBlocks(s); err != nil {
			return err
		}
		for i := range noted.Blocks {
			if drained {
				noted.Blocks[i].Since = now.Sent
			}
		}
		now.Streams[s.config.Name] = noted
	}
	// Even unwritten it is the best that is known, should the server start again.
	f.ledger = &now
	return now.write(f.ledgerPath())
}
