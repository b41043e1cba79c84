package store

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

// The write-ahead log's layout is that of https://www.sqlite.org/fileformat.html.
const (
	walHeader   = 32
	frameHeader = 24
	frameSize   = frameHeader + pageSize
)

// frame is one page in the write-ahead log.
type frame struct {
	page   uint32
	at     int64 // where the page's bytes begin
	commit bool  // it ends a commit
	ours   bool  // it is not left over from before the log last began again
	chains bool  // its checksum follows from the one stored before it
}

// readFrames lists all the frames of a log, where SQLite stops at the first bad one.
func readFrames(wal io.ReaderAt) (frames []frame, headerOK bool) {
	in, b := bufio.NewReaderSize(io.NewSectionReader(wal, 0, math.MaxInt64), 1<<16), make([]byte, frameSize)
	if _, err := io.ReadFull(in, b[:walHeader]); err != nil {
		return nil, false
	}
	var order binary.ByteOrder = binary.LittleEndian
	if b[3]&1 == 1 {
		order = binary.BigEndian
	}
	big := binary.BigEndian
	salt, sum := big.Uint64(b[16:]), big.Uint64(b[24:])
	headerOK = b[0] == 0x37 && walSum(order, 0, b[:24]) == sum
	if !headerOK {
		order = binary.NativeEndian
	}
	for at := int64(walHeader); ; at += frameSize {
		if _, err := io.ReadFull(in, b); err != nil {
			return frames, headerOK
		}
		if !headerOK && len(frames) == 0 {
			salt = big.Uint64(b[8:])
		}
		want := walSum(order, walSum(order, sum, b[:8]), b[frameHeader:])
		sum = big.Uint64(b[16:])
		f := frame{page: big.Uint32(b), at: at + frameHeader, commit: big.Uint32(b[4:]) != 0, chains: sum == want}
		f.ours = f.page != 0 && big.Uint64(b[8:]) == salt
		frames = append(frames, f)
	}
}

func walSum(order binary.ByteOrder, seed uint64, b []byte) uint64 {
	s0, s1 := uint32(seed>>32), uint32(seed)
	for ; len(b) >= 8; b = b[8:] {
		s0 += order.Uint32(b) + s1
		s1 += order.Uint32(b[4:]) + s0
	}
	return uint64(s0)<<32 | uint64(s1)
}

// walBroken reports whether SQLite would drop a commit that was synced. A torn
// last commit is normal. But none begins until the one before is synced, so a
// frame that follows on from the end of a commit proves that this one was.
func walBroken(wal io.ReaderAt) bool {
	frames, sound := readFrames(wal)
	for i, f := range frames {
		if !sound && i > 0 && frames[i-1].commit && f.ours && f.chains {
			return true
		}
		sound = sound && f.ours && f.chains
	}
	return false
}
