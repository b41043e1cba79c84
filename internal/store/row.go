package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// lastID is beyond any real ordinal.
const lastID = 1 << 44

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// row is a row of a class's table. schema.sql describes the columns.
type row struct {
	id, count, seq, time, age, kind int64
	name                            string
	data                            []byte
	unpacked                        []pack.Item // if checking the row took that
}

// items returns the row's records.
func (r row) items() ([]pack.Item, error) {
	if r.unpacked != nil {
		return r.unpacked, nil
	}
	return pack.Decode(r.data)
}

// after is the ordinal before the row's first record.
func (r row) after() int64 { return r.id - r.count }

func (r row) class() record.Class {
	if r.kind == 0 {
		return record.Series
	}
	return record.Kind(r.kind).Class()
}

func (r row) sum() int64 {
	return checksum(r.data, r.name, r.id, r.count, r.seq, r.time, r.age, r.kind)
}

func (r row) columns() []any {
	return []any{r.id, r.count, r.seq, r.time, r.age, r.kind, r.name, r.data, r.sum()}
}

// checksum ties a row's columns to its data, which ends in a checksum of its own.
func checksum(data []byte, text string, numbers ...int64) int64 {
	b := append([]byte(text), data[max(0, len(data)-crc32.Size):]...)
	for _, n := range numbers {
		b = binary.LittleEndian.AppendUint64(b, uint64(n))
	}
	return int64(int32(crc32.Checksum(b, castagnoli))) // signed, it takes four bytes
}

// columns reads a row's values in order, and remembers whether all had the type asked for.
type columns struct {
	values []any
	wrong  bool
}

func next[T any](c *columns) (v T) {
	ok := len(c.values) > 0
	if ok {
		v, ok = c.values[0].(T)
		c.values = c.values[1:]
	}
	c.wrong = c.wrong || !ok
	return v
}

// unsummed reports whether the row ends here, as one from format 1 does.
func (c *columns) unsummed() bool { return len(c.values) == 0 || c.values[0] == nil }

// rowOf returns the row that has these values, if it is as it was written.
func rowOf(values []any) (row, bool) {
	c := &columns{values: values}
	r := row{next[int64](c), next[int64](c), next[int64](c), next[int64](c), next[int64](c), next[int64](c), next[string](c), next[[]byte](c), nil}
	switch {
	case c.wrong || r.count < 1 || r.after() < 0 || r.id >= lastID || !pack.Intact(r.data):
		return r, false
	case !c.unsummed():
		return r, next[int64](c) == r.sum()
	case r.kind == 0:
		return r, r.count <= longRow
	}
	// With no sum, the record itself vouches for what History goes by.
	items, err := pack.Decode(r.data)
	if err != nil || len(items) != 1 {
		return r, false
	}
	it := items[0].Record
	r.unpacked = items
	return r, r.count == 1 && r.seq == items[0].Seq && r.time == pack.Nanos(it.Time) && r.kind == int64(it.Kind) && r.name == it.Name
}

// rejectedRow is a row of the table rejected. Its id counts all that were ever set aside.
type rejectedRow struct {
	id                  int64
	destination, reason string
	data                []byte
}

func (r rejectedRow) sum() int64 { return checksum(r.data, r.destination+"\x00"+r.reason, r.id) }

func (r rejectedRow) columns() []any { return []any{r.id, r.destination, r.reason, r.data, r.sum()} }

func rejectedRowOf(values []any) (rejectedRow, bool) {
	c := &columns{values: values}
	r := rejectedRow{next[int64](c), next[string](c), next[string](c), next[[]byte](c)}
	return r, !c.wrong && r.id < lastID && pack.Intact(r.data) && (c.unsummed() || next[int64](c) == r.sum())
}

// eachSound visits the rows of a query for whole rows that parse as sound, and
// counts the others.
func eachSound[R any](ctx context.Context, db querier, parse func([]any) (R, bool), query string, args []any, visit func(R)) (damaged int, err error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	names, err := rows.Columns()
	values, dest := make([]any, len(names)), make([]any, len(names))
	for i := range values {
		dest[i] = &values[i]
	}
	for err == nil && rows.Next() {
		if err = rows.Scan(dest...); err != nil {
			break
		}
		if r, ok := parse(values); ok {
			visit(r)
		} else {
			damaged++
		}
	}
	if err == nil {
		err = rows.Err()
	}
	return damaged, err
}

// allSound is eachSound for a caller to whom one damaged row is an error.
func allSound[R any](ctx context.Context, db querier, parse func([]any) (R, bool), query string, args []any, visit func(R)) error {
	damaged, err := eachSound(ctx, db, parse, query, args, visit)
	if err == nil && damaged > 0 {
		err = errBadRow
	}
	return err
}

var errBadRow = fmt.Errorf("%w: a row does not match its checksum", errDamaged)
