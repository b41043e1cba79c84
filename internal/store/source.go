package store

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
)

// source is a store's two files, read as plain bytes. Either may be nil.
type source struct{ db, wal *os.File }

// openSource opens what there is of a store. A missing file is no error.
func openSource(path string) (source, error) {
	db, dbErr := openPlain(path)
	wal, walErr := openPlain(path + "-wal")
	return source{db, wal}, errors.Join(dbErr, walErr)
}

func openPlain(path string) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil, nil
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a plain file", path)
	}
	return os.Open(path)
}

func (src source) close() {
	src.db.Close() // a nil file only returns an error
	src.wal.Close()
}

// pageReader returns a page by its number, or nil. It is valid until the next call.
type pageReader func(number uint32) []byte

// pages yields each page of the log up to its last commit and, with all, each
// page of the file. With it comes the means to read the latest form of any other.
func (src source) pages(all bool) iter.Seq2[[]byte, pageReader] {
	return func(yield func([]byte, pageReader) bool) {
		frames, _ := readFrames(src.wal)
		for n := len(frames); n > 0 && (!frames[n-1].ours || !frames[n-1].commit); n-- {
			frames = frames[:n-1]
		}
		latest := map[uint32]int64{}
		for _, f := range frames {
			if f.ours {
				latest[f.page] = f.at
			}
		}
		// Overflow pages may be far from their leaf, so each has its own block.
		log, file := &blockReader{file: src.wal}, &blockReader{file: src.db}
		overflow := func(number uint32) []byte {
			if at, ok := latest[number]; ok {
				return log.page(at, 4<<10)
			}
			return file.page((int64(number)-1)*pageSize, 4<<10)
		}
		leaves := &blockReader{file: src.wal}
		for _, f := range frames {
			if f.ours && !yield(leaves.page(f.at, 64<<10), overflow) {
				return
			}
		}
		info, err := src.db.Stat()
		leaves = &blockReader{file: src.db}
		for at := int64(0); all && err == nil && at < info.Size(); at += pageSize {
			if !yield(leaves.page(at, 64<<10), overflow) {
				return
			}
		}
	}
}

// blockReader reads ahead, since a page is far smaller than a read should be.
type blockReader struct {
	file  io.ReaderAt
	at    int64
	block []byte
}

// page returns the page at an offset, or nil if it cannot be read.
func (r *blockReader) page(at int64, ahead int) []byte {
	if at < r.at || at+pageSize > r.at+int64(len(r.block)) {
		if cap(r.block) < ahead {
			r.block = make([]byte, ahead)
		}
		n, _ := r.file.ReadAt(r.block[:ahead], at) // what came before an error counts
		if r.at, r.block = at, r.block[:n]; n < pageSize {
			return nil
		}
	}
	return r.block[at-r.at:][:pageSize]
}
