package store

import (
	"bytes"
	"errors"
	"os"
)

const mirrorName = "store.mirror"

// mirror is a second copy of the image, in a file of its own: a line for the
// whole, and then one for each commit. A line is added only once its commit is
// synced, so a store that is behind its mirror has lost something. A mirror
// that is behind, as after a power cut, means nothing, so it needs no sync.
type mirror struct {
	path  string
	slack int64 // bytes that it may grow by, besides doubling

	file       *os.File // nil until it is written whole
	info       os.FileInfo
	base, size int64
	unsynced   bool // it holds saved values that may not be on the disk
}

// readMirror returns nil if there is no mirror that can be trusted.
func readMirror(path string) *image {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	b, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	return parseMirror(b)
}

func parseMirror(b []byte) *image {
	im, sealed := newImage(), false
	for line := range bytes.Lines(b) {
		c, ok := unseal[change](line)
		if !ok && !bytes.HasSuffix(line, []byte("\n")) {
			break // a torn last line
		}
		if sealed = sealed || c.Ledger != nil; !ok || !sealed {
			return nil
		}
		im.apply(c)
	}
	if !sealed || im.contentDigest() != im.Digest {
		return nil
	}
	return im
}

// rewrite replaces the file with one line.
func (m *mirror) rewrite(im *image) error {
	m.close()
	draft, line := m.path+".new", seal(im.whole())
	f, err := os.OpenFile(draft, os.O_CREATE|os.O_TRUNC|os.O_WRONLY, 0o640)
	if err != nil {
		return m.discard(err)
	}
	m.file, m.base, m.size, m.unsynced = f, int64(len(line)), int64(len(line)), false
	if _, err = f.Write(line); err == nil {
		err = f.Sync()
	}
	if err == nil {
		m.info, err = f.Stat()
	}
	if err == nil {
		err = os.Rename(draft, m.path)
	}
	return m.discard(err)
}

// add appends a commit. With sync, the saved values outlast a power cut.
func (m *mirror) add(c change, sync bool) error {
	n, err := m.file.Write(seal(c))
	m.size += int64(n)
	if m.unsynced = m.unsynced || len(c.State) > 0; err == nil && sync && m.unsynced {
		m.unsynced, err = false, m.file.Sync()
	}
	return m.discard(err)
}

// discard removes the mirror after a failure, since a stale one could mislead.
func (m *mirror) discard(err error) error {
	if err == nil {
		return nil
	}
	m.close()
	return errors.Join(err, remove(m.path, m.path+".new"))
}

// limit is the size at which it is rewritten.
func (m *mirror) limit() int64 { return 2*m.base + m.slack }

// room is the most that it takes on the disk, during a rewrite, but for its
// slack. That fits in what the write-ahead log leaves of its own share.
func (m *mirror) room() int64 { return 3 * m.base }

func (m *mirror) close() {
	if m.file != nil {
		m.file.Close()
		m.file = nil
	}
}
