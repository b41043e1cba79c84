package broker

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/minio/highwayhash"
)

// nats-server keeps a stream's messages in numbered files, as entries of:
// length (4), sequence (8), time (8), subject's length (2), subject, an
// optional header after its length (4), body and checksum (8). It cuts a file
// short at the first bad entry and tells nobody, so they are read here first.
const (
	entryHead    = 22
	entrySum     = 8
	maxEntry     = 2 * maxPayload
	hasHeader    = 1 << 31 // in the length
	erasedBit    = 1 << 63 // in the sequence
	tombstoneBit = 1 << 62
	// A kill can end a write, but only between pages.
	pageSize = 4096
)

var littleEndian = binary.LittleEndian

// entry is a message, or the news that one is gone.
type entry struct {
	sequence      uint64
	gone          bool
	subject, body []byte // valid until the next entry
}

// block is one file of a stream.
type block struct {
	Number int
	Size   int64
}

func (s stream) messages() string { return filepath.Join(s.dir, "msgs") }

func (s stream) blockPath(number int) string {
	return filepath.Join(s.messages(), strconv.Itoa(number)+".blk")
}

// blocks lists the stream's files, oldest first.
func (s stream) blocks() (all []block, err error) {
	files, err := os.ReadDir(s.messages())
	for _, f := range files {
		name, isBlock := strings.CutSuffix(f.Name(), ".blk")
		if number, err := strconv.Atoi(name); isBlock && err == nil {
			if info, err := f.Info(); err == nil { // or a running server has just removed it
				all = append(all, block{number, info.Size()})
			}
		}
	}
	slices.SortFunc(all, func(a, b block) int { return cmp.Compare(a.Number, b.Number) })
	return all, err
}

// read checks and visits every entry of some blocks, and returns the highest sequence.
func (s stream) read(blocks []block, visit func(entry)) (last uint64, err error) {
	for _, b := range blocks {
		f, err := os.Open(s.blockPath(b.Number))
		if err != nil {
			return 0, err
		}
		err = readEntries(f, s.blockSum(b.Number), func(e entry) {
			last = max(last, e.sequence)
			visit(e)
		})
		if err = errors.Join(err, f.Close()); err != nil {
			return 0, fmt.Errorf("%s: %w", f.Name(), err)
		}
	}
	return last, nil
}

func (s stream) blockSum(number int) hash.Hash {
	return newSum(s.config.Name + "-" + strconv.Itoa(number))
}

func newSum(name string) hash.Hash {
	key := sha256.Sum256([]byte(name))
	sum, _ := highwayhash.New64(key[:]) // it refuses only a key of another length
	return sum
}

func readEntries(file io.Reader, sum hash.Hash, visit func(entry)) error {
	r := bufio.NewReaderSize(file, 64<<10)
	var raw bytes.Buffer
	for at := 0; ; at += raw.Len() {
		raw.Reset()
		_, err := io.CopyN(&raw, r, entryHead)
		if err == nil {
			length := int64(littleEndian.Uint32(raw.Bytes()) &^ hasHeader)
			if length < entryHead+entrySum || length > maxEntry {
				return fmt.Errorf("the message at byte %d has a wrong length", at)
			}
			_, err = io.CopyN(&raw, r, length-entryHead)
		}
		switch {
		case errors.Is(err, io.EOF) && (raw.Len() == 0 || (at+raw.Len())%pageSize == 0):
			return nil
		case errors.Is(err, io.EOF):
			return fmt.Errorf("the message at byte %d is cut short", at)
		case err != nil:
			return err
		}
		e, ok := parseEntry(raw.Bytes(), sum)
		if !ok {
			return fmt.Errorf("the message at byte %d has changed", at)
		}
		visit(e)
	}
}

func parseEntry(raw []byte, sum hash.Hash) (e entry, ok bool) {
	rest, split := raw[entryHead:len(raw)-entrySum], int(littleEndian.Uint16(raw[20:]))
	if split > len(rest) {
		return e, false
	}
	e.subject, rest = rest[:split], rest[split:]
	e.body = rest
	if littleEndian.Uint32(raw)&hasHeader != 0 {
		if len(rest) < 4 {
			return e, false
		}
		// The checksum leaves this length out.
		length := littleEndian.Uint32(rest)
		if rest = rest[4:]; length > uint32(len(rest)) || !bytes.HasSuffix(rest[:length], []byte("\r\n\r\n")) {
			return e, false
		}
		e.body = rest[length:]
	}
	sequence := littleEndian.Uint64(raw[4:])
	e.sequence = sequence &^ (erasedBit | tombstoneBit)
	e.gone = e.sequence != sequence
	return e, bytes.Equal(entryChecksum(sum, raw, e.subject, rest), raw[len(raw)-entrySum:])
}

func entryChecksum(sum hash.Hash, head, subject, rest []byte) []byte {
	sum.Reset()
	sum.Write(head[4:20])
	sum.Write(subject)
	sum.Write(rest)
	return sum.Sum(nil)
}

// appendEntry adds a message without a header to a block's bytes.
func appendEntry(to []byte, sum hash.Hash, e entry, at time.Time) []byte {
	head := littleEndian.AppendUint32(nil, uint32(entryHead+len(e.subject)+len(e.body)+entrySum))
	head = littleEndian.AppendUint64(head, e.sequence)
	head = littleEndian.AppendUint64(head, uint64(at.UnixNano()))
	head = littleEndian.AppendUint16(head, uint16(len(e.subject)))
	return append(to, slices.Concat(head, e.subject, e.body, entryChecksum(sum, head, e.subject, e.body))...)
}
