package store

import (
	"encoding/binary"
	"iter"
)

// leafRows yields the values of each row on a page whose id is wanted; with nil,
// all are. SQLite reaches a row only from its table's root, so one lost block
// near the start of the file would cost every record. Here each page stands
// alone, and a row's checksum tells it from debris. The layout is that of
// https://www.sqlite.org/fileformat.html.
func leafRows(page []byte, overflow pageReader, wanted func(id int64) bool) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for _, cell := range leafCells(page) {
			size, cell := varint(cell)
			id, cell := varint(cell)
			if id <= 0 || wanted != nil && !wanted(id) {
				continue
			}
			if values := columnsOf(readPayload(cell, size, overflow)); len(values) > 0 {
				if values[0] = id; !yield(values) {
					return
				}
			}
		}
	}
}

// leafCells returns the cells of a page, if it is a table's leaf.
func leafCells(page []byte) (cells [][]byte) {
	const tableLeaf, header = 0x0d, 8
	if len(page) < header || page[0] != tableLeaf {
		return nil
	}
	n := int(binary.BigEndian.Uint16(page[3:]))
	if header+2*n > len(page) {
		return nil
	}
	for i := range n {
		if at := int(binary.BigEndian.Uint16(page[header+2*i:])); at < len(page) {
			cells = append(cells, page[at:])
		}
	}
	return cells
}

// readPayload returns a cell's payload, with the part on its overflow pages.
func readPayload(cell []byte, size int64, overflow pageReader) []byte {
	const maxLocal, minLocal, maxPayload = pageSize - 35, (pageSize-12)*32/255 - 23, 16 << 20
	local := size
	if size > maxLocal {
		if local = minLocal + (size-minLocal)%(pageSize-4); local > maxLocal {
			local = minLocal
		}
	}
	if size < 0 || size > maxPayload || local > int64(len(cell)) {
		return nil
	}
	payload := append(make([]byte, 0, min(size, 64<<10)), cell[:local]...)
	for link := cell[local:]; int64(len(payload)) < size; {
		if len(link) < 4 {
			return nil
		}
		if link = overflow(binary.BigEndian.Uint32(link)); link == nil {
			return nil
		}
		payload = append(payload, link[4:]...)
	}
	return payload[:size]
}

// columnsOf parses SQLite's record format, as far as the store uses it.
func columnsOf(payload []byte) (row []any) {
	end, rest := varint(payload)
	start := int64(len(payload) - len(rest))
	if end < start || end > int64(len(payload)) {
		return nil
	}
	for types, body := payload[start:end], payload[end:]; len(types) > 0; {
		var serial int64
		serial, types = varint(types)
		width := (serial - 12) / 2
		if 0 <= serial && serial < 12 {
			width = [12]int64{1: 1, 2, 3, 4, 6, 8, 8}[serial]
		}
		if width < 0 || width > int64(len(body)) {
			return nil
		}
		row, body = append(row, column(serial, body[:width])), body[width:]
	}
	return row
}

func column(serial int64, b []byte) any {
	switch {
	case 1 <= serial && serial <= 6:
		n := int64(int8(b[0]))
		for _, next := range b[1:] {
			n = n<<8 | int64(next)
		}
		return n
	case serial == 8 || serial == 9:
		return serial - 8
	case serial < 12:
		return nil
	case serial%2 == 0:
		return b
	}
	return string(b)
}

// varint reads one of SQLite's, of up to 56 bits; -1 if there is none.
func varint(b []byte) (n int64, rest []byte) {
	for i := range min(len(b), 8) {
		if n = n<<7 | int64(b[i]&0x7f); b[i] < 0x80 {
			return n, b[i+1:]
		}
	}
	return -1, nil
}
