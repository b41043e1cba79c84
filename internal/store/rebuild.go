package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"go.uber.org/zap"

	"rigfloor/internal/record"
)

// maxSurveyed is the largest file that is always searched for its last ordinals.
const maxSurveyed = 32 << 20

// surveyPlan is set when damage was found at the start, so that the damaged file
// may hold ordinals beyond the image's, which new records must not be given.
type surveyPlan struct {
	due   bool
	blind bool // no ledger could be trusted, so any page may hold them
}

// rebuild puts a new store with no records in the place of a damaged one, so
// that commits go on at once. The salvage then brings the old records back.
func (s *Store) rebuild() error {
	s.mu.Lock()
	aside, cause, delivered, untold := s.aside, s.cause, s.delivered(), s.untold
	s.cause = nil
	s.mu.Unlock()
	if aside == "" {
		return nil
	}
	if cause != nil {
		s.log.Error("the store is damaged; keeping what can be read", zap.Error(cause), zap.String("set_aside", aside))
	}
	s.stopJob()
	if err := s.relock(); err != nil {
		return err
	}
	if s.survey.due {
		s.surveyFile()
	}
	next := *s.saved
	next.Serial, next.Whole, next.Untold = next.Serial+1, next.Head, untold
	next.Salvage = s.saved.plan(delivered)
	if !s.removed { // else what now has the name is not ours
		next.Salvage.Files = append(slices.Clone(next.Salvage.Files), filepath.Base(aside))
	}
	err := s.create(&next, func() error {
		s.detach(filepath.Base(aside))
		// With this saved first, a kill from here on only repeats the work.
		s.mirrorFailed(s.mirror.rewrite(&next))
		return setFileAside(s.path, aside)
	})
	if err != nil {
		return fmt.Errorf("salvage: %w", err)
	}
	db, err := openReader(s.path)
	if err != nil {
		return err
	}
	if err := s.attach(db); err != nil {
		return errors.Join(err, db.close())
	}
	s.saved, s.legacy, s.removed = &next, false, false
	s.mu.Lock()
	defer s.mu.Unlock()
	s.aside, s.whole = "", next.Whole
	for i := range s.findings {
		s.findings[i].filed = true
	}
	return nil
}

// plan returns the salvage of all the image's records.
func (im *image) plan(delivered marks) salvage {
	p := im.Salvage
	for c := range classes {
		if !im.Salvage.pending() {
			if p.After[c] = max(im.Tail[c], im.Whole[c]); c != record.Event {
				p.After[c] = max(p.After[c], min(delivered[c], im.Head[c]))
			}
		}
		p.Missing[c] = im.Head[c] - p.After[c]
	}
	p.Begun = true
	return p
}

// surveyFile raises the image's ordinals to the last that the damaged file has.
func (s *Store) surveyFile() {
	im, blind := s.saved, s.survey.blind
	s.survey = surveyPlan{}
	src, err := openSource(s.path)
	defer src.close()
	if err != nil {
		s.log.Warn("not all of the damaged store can be opened", zap.Error(err))
	}
	seq, first := im.Seq, marks{lastID, lastID, lastID}
	for page, overflow := range src.pages(blind || fileSize(s.path) <= maxSurveyed) {
		s.beat()
		for values := range leafRows(page, overflow, nil) {
			if r, ok := rowOf(values); ok {
				c := r.class()
				im.Head[c], im.Seq, first[c] = max(im.Head[c], r.id), max(im.Seq, r.seq), min(first[c], r.after())
			} else if r, ok := rejectedRowOf(values); ok {
				im.SetAside = max(im.SetAside, r.id)
			}
		}
	}
	if blind {
		for c := range classes {
			if im.Whole[c] = im.Head[c]; im.Tail[c] == 0 {
				im.Tail[c] = min(first[c], im.Head[c])
			}
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.head, s.tail, s.cutTo = im.Head, im.Tail, im.Tail
	for _, p := range s.places {
		if p.skipped {
			p.acked, p.urgent = im.Head, true
		}
	}
	s.stats.SetAside = max(s.stats.SetAside, im.SetAside+int64(len(s.queue.rejected)))
	s.seq += im.Seq - seq
	for _, items := range s.queue.items { // what waits comes after all that was found
		for i := range items {
			items[i].Seq += im.Seq - seq
		}
	}
}

const removedNote = `rigfloor found store.db gone, and made it again with all that it could still read.
Delete this note to clear the alarm store_damaged.
`

// setFileAside links where it can, so that a crash before the new file is in
// place leaves the old one there.
func setFileAside(path, aside string) error {
	for _, suffix := range []string{"", "-wal"} {
		if err := os.Link(path+suffix, aside+suffix); err == nil || errors.Is(err, os.ErrExist) {
			continue
		}
		if err := os.Rename(path+suffix, aside+suffix); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	if _, err := os.Lstat(aside); errors.Is(err, os.ErrNotExist) {
		return os.WriteFile(aside, []byte(removedNote), 0o640)
	}
	return nil
}
