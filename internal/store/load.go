package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// reading is what a file says of its image. After damage it may be partial.
type reading struct {
	*image
	format int
	// sealed means that the state and the places match the ledger or, in
	// format 1, that all could be read.
	sealed bool
	size   int64
}

// readImage reads the image in one transaction, with work that does not grow
// with the records. It goes on past damage, and returns the first error.
func readImage(ctx context.Context, db *sql.DB) (r reading, err error) {
	r.image = newImage()
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return r, asDamage(err)
	}
	defer tx.Rollback() //nolint:errcheck // it only read
	if r.format, err = readFormat(ctx, tx); r.format == 0 {
		return r, asDamage(err)
	}
	sealErr := r.readSaved(ctx, tx)
	r.sealed = sealErr == nil
	endsErr := r.readEnds(ctx, tx)
	var sizeErr error
	r.size, _, sizeErr = size(tx)
	return r, asDamage(cmp.Or(err, sealErr, endsErr, sizeErr))
}

// readSaved reads the ledger, the state and the places.
func (r *reading) readSaved(ctx context.Context, tx querier) error {
	var (
		name  string
		value []byte
		p     savedPlace
		id    int64
		sum   uint64
	)
	stateErr := each(ctx, tx, "SELECT key, value FROM state", nil, []any{&name, &value}, func() {
		r.state[name] = append([]byte{}, value...)
		sum += digest(name, value)
	})
	var placeSum int64
	placesOK, dest := true, []any{&id, &name, &p.From, &p.Acked[0], &p.Acked[1], &p.Acked[2], &p.Seen}
	if r.format > 1 {
		dest = append(dest, &placeSum)
	}
	placesErr := each(ctx, tx, "SELECT * FROM cursors", nil, dest, func() {
		r.places[name], placesOK = p, placesOK && placeSum == p.sum(name)
		sum += placeDigest(name)
	})
	if r.format == 1 {
		err := each(ctx, tx, "SELECT * FROM totals", nil,
			[]any{&id, &r.Age, &r.Head[0], &r.Head[1], &r.Head[2], &r.Dropped[0], &r.Dropped[1], &r.Dropped[2], &r.SetAside}, nil)
		r.Digest = r.contentDigest()
		return cmp.Or(stateErr, placesErr, err)
	}
	found := false
	err := each(ctx, tx, "SELECT data FROM ledger", nil, []any{&value}, func() {
		if l, ok := unseal[ledger](value); ok {
			r.ledger, found = l, true
		}
	})
	if err = cmp.Or(stateErr, placesErr, err); err == nil && (!found || !placesOK || sum != r.Digest) {
		err = fmt.Errorf("%w: the saved state does not match its checksum", errDamaged)
	}
	return err
}

// readEnds brings the ledger up to the last rows, which may be later than it.
func (r *reading) readEnds(ctx context.Context, tx querier) (err error) {
	for c, table := range tables {
		err = cmp.Or(err, allSound(ctx, tx, rowOf, "SELECT * FROM "+table+" ORDER BY id DESC LIMIT 1", nil, func(last row) {
			r.Head[c], r.Seq, r.Age = max(r.Head[c], last.id), max(r.Seq, last.seq), max(r.Age, last.age)
		}))
		if r.format > 1 {
			continue
		}
		for _, p := range r.places {
			r.Head[c] = max(r.Head[c], p.Acked[c])
		}
		tail := r.Head[c]
		tailErr := allSound(ctx, tx, rowOf, "SELECT * FROM "+table+" ORDER BY id LIMIT 1", nil, func(first row) { tail = first.after() })
		if err = cmp.Or(err, tailErr); tailErr == nil {
			r.Tail[c] = tail
		}
		r.Whole[c] = r.Head[c]
	}
	return err
}

// load opens the file and takes in its image. If there is damage it takes the
// best image that there is, and leaves the file for the writer to replace.
func (s *Store) load() error {
	mirrored := readMirror(s.mirror.path)
	if _, err := os.Lstat(s.path); errors.Is(err, os.ErrNotExist) && mirrored == nil && fileSize(s.path+"-wal") == 0 {
		if err := s.create(newImage(), nil); err != nil {
			return err
		}
	}
	found, db, err := inspect(s.path)
	if err != nil && !isDamage(err) {
		return err
	}
	if found.format == 1 && found.sealed && mirrored != nil {
		mirrored = nil // a backup from before the mirror was put back
		if err := remove(s.mirror.path); err != nil {
			return errors.Join(err, db.close())
		}
	}
	if err == nil && mirrored != nil && found.lacks(mirrored) {
		err = fmt.Errorf("%w: it lacks commits that were synced", errDamaged)
	}
	if err == nil {
		if err = s.attach(db); err == nil {
			s.adopt(found.image)
			s.legacy, s.stats.Size = found.format == 1, found.size
			return nil
		}
	}
	if db != nil {
		_ = db.close() // it may well fail on this file
	}
	if !isDamage(err) {
		return err
	}
	best, kind := choose(found, mirrored, errors.Is(err, errLogBroken))
	s.adopt(best)
	s.suspect(err, kind)
	s.survey = surveyPlan{due: true, blind: mirrored == nil && (!found.sealed || found.format == 1)}
	return nil
}

var errLogBroken = fmt.Errorf("%w: its write-ahead log breaks off before commits that were synced", errDamaged)

// inspect reads the file without changing it. db is open if it could be opened.
func inspect(path string) (found reading, db *database, err error) {
	found.image = newImage()
	if err := checkFiles(path); err != nil {
		return found, nil, err
	}
	broken := checkWritable(path)
	if broken != nil && !isDamage(broken) {
		return found, nil, broken
	}
	if wal, err := os.Open(path + "-wal"); err == nil {
		if walBroken(wal) {
			broken = errLogBroken
		}
		wal.Close()
	}
	if db, err = openReader(path); err != nil {
		return found, nil, err
	}
	if found, err = readImage(context.Background(), db.read); err != nil && !isDamage(err) {
		return found, nil, errors.Join(err, db.close())
	}
	if err != nil && !found.sealed {
		found = readLeniently(path)
	}
	return found, db, cmp.Or(broken, err)
}

// readLeniently gets what it can from a damaged file.
func readLeniently(path string) reading {
	db, err := connect(path, "ro", 1, "writable_schema(1)") // with this, SQLite reads a file that is cut short
	if err != nil {
		return reading{image: newImage()}
	}
	defer db.Close()
	found, _ := readImage(context.Background(), db)
	return found
}

// choose returns the later of a damaged file's image and the mirror's, of those
// that can be trusted, and says whether saved values may have been lost.
func choose(found reading, mirrored *image, logBroken bool) (best *image, kind DamageKind) {
	switch {
	case mirrored != nil && (!found.sealed || found.Serial <= mirrored.Serial):
		if best = mirrored; found.Serial > mirrored.Serial {
			kind = StateLost
		}
	case found.sealed || found.format == 1: // which has no checksums to go by
		if best = found.image; logBroken || !found.sealed {
			kind = StateLost
		}
	default:
		best, kind = newImage(), StateLost
		best.ledger = found.ledger
	}
	for c := range classes {
		best.Head[c] = max(best.Head[c], found.Head[c])
	}
	best.Seq, best.Age, best.Digest = max(best.Seq, found.Seq), max(best.Age, found.Age), best.contentDigest()
	return best, kind
}

// adopt starts from an image. Nothing else runs yet.
func (s *Store) adopt(im *image) {
	s.saved, s.head, s.tail, s.cutTo, s.whole, s.seq = im, im.Head, im.Tail, im.Tail, im.Whole, im.Seq
	s.ranFor, s.stats.Dropped, s.stats.SetAside = time.Duration(im.Age)*time.Second, im.Dropped, im.SetAside
	s.stats.Salvaging = im.Salvage.pending()
	for key, value := range im.state {
		s.state[key] = value
	}
	for name, p := range im.places {
		s.places[name] = &place{from: p.From, acked: p.Acked, seen: time.Duration(p.Seen) * time.Second}
	}
	if im.Untold != (Damage{}) {
		s.note(im.Untold, true)
	} else if files := im.Salvage.Files; len(files) > 0 {
		s.note(Damage{Path: filepath.Join(filepath.Dir(s.path), files[len(files)-1])}, true)
	}
}
