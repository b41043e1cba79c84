package store

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"hash/fnv"

	"rigfloor/internal/record"
)

// ledger is what the store knows of itself. It is saved with every commit that
// does more than add records and move cursors.
type ledger struct {
	Serial   int64 `json:"n"`   // counts the times that it was saved
	Age      int64 `json:"age"` // in seconds
	Seq      int64 `json:"seq"`
	Head     marks `json:"head"` // since a table may be pruned empty
	Tail     marks `json:"tail"`
	Dropped  marks `json:"dropped"`
	SetAside int64 `json:"set_aside"`
	// After these ordinals every record has a row, so a gap is new damage.
	Whole marks `json:"whole"`
	// Digest is the sum of the digests of all saved values, and of the places'
	// names. A row that is changed, lost or doubled alters it.
	Digest  uint64  `json:"digest"`
	Salvage salvage `json:"salvage,omitzero"`
	Untold  Damage  `json:"untold,omitzero"` // found, and not yet alarmed
}

// savedPlace is a row of the table cursors.
type savedPlace struct {
	From  record.Class `json:"from"`
	Acked marks        `json:"acked"`
	Seen  int64        `json:"seen"` // an age
}

// sum is the row's own checksum, so that a move rewrites no page of the ledger.
func (p savedPlace) sum(name string) int64 {
	return checksum(nil, name, int64(p.From), p.Acked[0], p.Acked[1], p.Acked[2], p.Seen)
}

func placeDigest(name string) uint64 { return digest("\x00cursor", []byte(name)) }

func digest(key string, value []byte) uint64 {
	h := fnv.New64a()
	h.Write(binary.AppendUvarint(nil, uint64(len(key))))
	h.Write([]byte(key))
	h.Write(value)
	return h.Sum64()
}

// image is all of the store but its records.
type image struct {
	ledger
	state  map[string][]byte
	places map[string]savedPlace
}

func newImage() *image {
	return &image{state: map[string][]byte{}, places: map[string]savedPlace{}}
}

// change is what one commit does to the image.
type change struct {
	Head   marks                 `json:"head"`
	Seq    int64                 `json:"seq"`
	Ledger *ledger               `json:"ledger,omitempty"`
	State  map[string][]byte     `json:"state,omitempty"` // nil deletes
	Places map[string]savedPlace `json:"places,omitempty"`
}

// whole returns the change that makes the image out of nothing.
func (im *image) whole() change { return change{im.Head, im.Seq, &im.ledger, im.state, im.places} }

func (im *image) apply(c change) {
	if c.Ledger != nil {
		im.ledger = *c.Ledger
	}
	im.Head, im.Seq = c.Head, c.Seq
	for key, value := range c.State {
		if im.state[key] = value; value == nil {
			delete(im.state, key)
		}
	}
	for name, p := range c.Places {
		im.places[name] = p
	}
}

// digestWith returns the digest that the image has once these are saved.
func (im *image) digestWith(state map[string][]byte, places map[string]savedPlace) uint64 {
	sum := im.Digest
	for key, value := range state {
		if old, ok := im.state[key]; ok {
			sum -= digest(key, old)
		}
		if value != nil {
			sum += digest(key, value)
		}
	}
	for name := range places {
		if _, ok := im.places[name]; !ok {
			sum += placeDigest(name)
		}
	}
	return sum
}

// contentDigest works the digest out afresh.
func (im *image) contentDigest() uint64 { return newImage().digestWith(im.state, im.places) }

// lacks reports whether other has seen a commit that the image has not.
func (im *image) lacks(other *image) bool {
	for class := range classes {
		if im.Head[class] < other.Head[class] {
			return true
		}
	}
	return im.Serial < other.Serial
}

// seal returns v as a line of JSON behind its checksum.
func seal[T ledger | change](v T) []byte {
	text, _ := json.Marshal(v) // neither type can fail
	return fmt.Appendf(nil, "%08x %s\n", crc32.Checksum(text, castagnoli), text)
}

// unseal is the inverse of seal.
func unseal[T ledger | change](line []byte) (v T, ok bool) {
	sum, text, _ := bytes.Cut(line, []byte(" "))
	text, ok = bytes.CutSuffix(text, []byte("\n"))
	ok = ok && string(sum) == fmt.Sprintf("%08x", crc32.Checksum(text, castagnoli)) && json.Unmarshal(text, &v) == nil
	return v, ok
}
