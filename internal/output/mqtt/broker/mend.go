package broker

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"go.uber.org/zap"

	"rigfloor/internal/store"
)

// folder is the broker's state on disk.
//
// nats-server passes over a file that it cannot read, and then tells a client
// "session present" though its subscription is gone. So before each start the
// messages are checked, and every other file is written anew from the sessions
// and the ledger.
type folder struct {
	dir     string
	streams []stream
	source  Source
	log     *zap.Logger
	ledger  *ledger          // the latest, or nil before the first
	hurt    map[string]error // what was seen of streams while the server ran
	// unreported says that something has been set aside. One alarm covers all that a start finds.
	unreported bool
}

func newFolder(dir string, held int64, source Source, log *zap.Logger) *folder {
	return &folder{dir: dir, streams: streamsIn(dir, held), source: source, log: log, hurt: map[string]error{}}
}

// The ledger lies beside the folder, so that it can tell if all of that is gone.
func (f *folder) ledgerPath() string { return f.dir + ".ledger" }
func (f *folder) asidePath() string  { return f.dir + ".damaged" }

// contents is what a stream's files hold.
type contents struct {
	blocks   []block
	last     uint64
	sessions sessions // in that stream only
}

// mend makes the folder fit to start from. The server must not be running.
func (f *folder) mend() error {
	defer f.report()
	if f.ledger == nil {
		var err error
		if f.ledger, err = readLedger(f.ledgerPath()); err != nil {
			if err := f.setAside(f.ledgerPath(), "ledger", err); err != nil {
				return err
			}
		}
	}
	var was ledger
	if f.ledger != nil {
		was = *f.ledger
	}
	now := ledger{Streams: map[string]streamLedger{}}
	var clients sessions
	var resend []store.Position
	for _, s := range f.streams {
		name := s.config.Name
		has, damage := s.check(was.Streams[name], was.Closed)
		if damage == nil && name == sessionStream && f.ledger == nil {
			damage = f.checkOrphans(s, has)
		}
		if damage = errors.Join(f.hurt[name], damage); damage != nil {
			// With no subscriber, nothing that is held is owed to anyone.
			if err := f.empty(s, damage, name == heldStream && len(now.Subscribers) == 0); err != nil {
				return err
			}
			has = contents{}
		}
		switch name {
		case sessionStream:
			if err := f.restoreSessions(s, &has, was.Subscribers); err != nil {
				return err
			}
			clients, now.Subscribers = has.sessions, has.sessions.subscribers()
		case heldStream:
			resend = f.inDoubt(has, damage != nil)
		}
		settled, err := f.layOut(s, has.last, clients)
		if err != nil {
			return err
		}
		now.Streams[name] = streamLedger{Last: has.last, Settled: settled}
	}
	if len(now.Subscribers) > 0 {
		for _, since := range resend {
			f.source.Rewind(since)
		}
	}
	now.Sent = f.source.Position()
	clear(f.hurt)
	return f.record(now, false)
}

// check reads a stream's files, and holds them against the ledger.
func (s stream) check(was streamLedger, closed bool) (has contents, err error) {
	if has.blocks, err = s.blocks(); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return has, err
	}
	if s.config.Name == sessionStream {
		has.sessions, has.last, err = s.readSessions(has.blocks)
	} else {
		has.last, err = s.read(has.blocks, func(entry) {})
	}
	if err != nil {
		return has, err
	}
	if has.last < was.Last {
		return has, fmt.Errorf("%s ends at message %d, but had reached %d", s.messages(), has.last, was.Last)
	}
	for _, b := range was.Blocks {
		// A running server shrinks and removes blocks, but empties none.
		if size, exists := has.size(b.Number); size < b.Size && (closed || exists && size == 0) {
			return has, fmt.Errorf("%s is missing or cut short", s.blockPath(b.Number))
		}
	}
	return has, nil
}

// checkOrphans finds emptied sessions with no ledger to go by: a subscription
// has outlived its session, and a file that could have held that is empty or gone.
func (f *folder) checkOrphans(s stream, has contents) error {
	if has.last > 0 && !slices.ContainsFunc(has.blocks, func(b block) bool { return b.Size == 0 }) {
		return nil
	}
	folders, _ := os.ReadDir(f.held().consumers()) // there may be none
	for _, c := range folders {
		if !has.sessions.own(c.Name()) {
			return fmt.Errorf("%s lacks the session of subscription %s", s.messages(), c.Name())
		}
	}
	return nil
}

func (f *folder) held() stream {
	return f.streams[slices.IndexFunc(f.streams, func(s stream) bool { return s.config.Name == heldStream })]
}

func (c contents) size(number int) (size int64, exists bool) {
	if i := slices.IndexFunc(c.blocks, func(b block) bool { return b.Number == number }); i >= 0 {
		return c.blocks[i].Size, true
	}
	return 0, false
}

// inDoubt returns the positions after which records may have left the held
// stream undelivered. After a kill, a block that has shrunk was most likely
// delivered. Nothing proves that, so it raises no alarm but is sent again.
func (f *folder) inDoubt(has contents, damaged bool) (since []store.Position) {
	if f.ledger == nil {
		if damaged {
			since = append(since, store.Position{})
		}
		return since
	}
	if len(f.ledger.Subscribers) == 0 && !damaged {
		return nil // its position may be very old
	}
	for _, b := range f.ledger.Streams[heldStream].Blocks {
		if size, _ := has.size(b.Number); size < b.Size {
			since = append(since, b.Since)
		}
	}
	// After a clean stop this is the present, unless the broker has run from memory since.
	return append(since, f.ledger.Sent)
}

// restoreSessions adds the ledger's subscribers that the stream lacks.
func (f *folder) restoreSessions(s stream, has *contents, known sessions) error {
	all, number := sessions{}, 1
	maps.Copy(all, has.sessions)
	var lost []entry
	for _, subject := range slices.Sorted(maps.Keys(known)) {
		if all[subject] == nil && !known.outdated(subject, f.held()) {
			has.last++
			all[subject] = known[subject]
			lost = append(lost, entry{sequence: has.last, subject: []byte(subject), body: known[subject]})
		}
	}
	if has.sessions = all; len(lost) == 0 {
		return nil
	}
	if n := len(has.blocks); n > 0 {
		number += has.blocks[n-1].Number
	}
	return s.addBlock(number, lost)
}

// layOut writes a stream's settings and its consumers, and returns their places.
func (f *folder) layOut(s stream, last uint64, clients sessions) (settled map[string]uint64, err error) {
	if err := errors.Join(s.writeSettings(), os.MkdirAll(s.messages(), 0o750)); err != nil {
		return nil, err
	}
	wanted, settled := clients.consumers(s.config.Name), map[string]uint64{}
	for name, c := range wanted {
		settled[name] = min(f.settled(s, name), last)
		if err := s.writeConsumer(c, settled[name]); err != nil {
			return nil, err
		}
	}
	// A kill leaves those of clean sessions behind, where they would hold messages for ever.
	folders, _ := os.ReadDir(s.consumers()) // there may be none
	for _, c := range folders {
		if wanted[c.Name()] == nil {
			err = errors.Join(err, os.RemoveAll(filepath.Join(s.consumers(), c.Name())))
		}
	}
	return settled, err
}

func (f *folder) settled(s stream, consumer string) uint64 {
	if f.ledger == nil {
		return s.consumerPlace(consumer)
	}
	was := f.ledger.Streams[s.config.Name]
	if sequence, ok := was.Settled[consumer]; ok {
		return sequence
	}
	return was.Last // it subscribed after the ledger was written
}

// empty takes a damaged stream's messages away.
func (f *folder) empty(s stream, damage error, harmless bool) error {
	if harmless {
		return os.RemoveAll(s.messages())
	}
	return f.setAside(s.messages(), s.config.Name, damage)
}

// setAside moves what there is at path to the folder for damaged files, and
// notes the reason there.
func (f *folder) setAside(path, name string, damage error) error {
	aside := filepath.Join(f.asidePath(), name)
	if err := os.MkdirAll(f.asidePath(), 0o750); err != nil {
		return err
	}
	f.log.Error("the embedded broker's files were damaged", zap.String("kept_in", f.asidePath()), zap.Error(damage))
	f.unreported = true
	err := os.WriteFile(aside+".txt", []byte(damage.Error()+"\n"), 0o600)
	if _, missing := os.Lstat(path); missing != nil {
		return err
	}
	return errors.Join(err, os.RemoveAll(aside), os.Rename(path, aside))
}

func (f *folder) report() {
	if f.unreported {
		f.unreported = false
		f.source.NoteDamage(f.asidePath())
	}
}
