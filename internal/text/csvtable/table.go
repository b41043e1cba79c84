// Package csvtable reads tables of numbers as spreadsheets and instruments save
// them: in any usual encoding, with a title above the header, with commas,
// semicolons, tabs, bars or spaces between cells, with decimal points or
// commas, and with units in the header or in a row below it.
//
// A table has at least two columns of numbers. What could be read two ways is
// refused, in an Error that names the file and the line.
package csvtable

import (
	"fmt"
	"slices"
	"strings"

	"rigfloor/internal/text/textfile"
)

// Limits of a table.
const (
	MaxBytes   = 8 << 20
	MaxLines   = 200_000
	MaxColumns = 256
)

// Table is a file's columns. Cells are read only when a column is asked for,
// so other columns may hold any text.
type Table struct {
	File       string
	Preamble   []string // the lines above the header, with cells parted by tabs
	HeaderLine int      // zero if the file has no header
	Columns    []Column
	rows       []record
	delimiter  rune
}

// Error is a fault in a file.
type Error struct {
	File    string
	Line    int // zero for the file as a whole
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Errorf returns an Error at a line of the table's file.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return &Error{t.File, line, fmt.Sprintf(format, args...)}
}

// Len returns the number of data rows.
func (t *Table) Len() int { return len(t.rows) }

// Line returns the line of the file that holds a data row, counted from zero.
func (t *Table) Line(row int) int { return t.rows[row].line }

// Read reads the table in a file.
func Read(path string) (*Table, error) {
	text, err := textfile.Read(path, MaxBytes)
	if err != nil {
		return nil, &Error{File: path, Message: err.Error()}
	}
	return Parse(path, text)
}

// Parse is Read for text from package textfile. The name is for errors.
func Parse(name, text string) (*Table, error) {
	t := &Table{File: name}
	if len(text) > 3*MaxBytes || strings.Count(text, "\n") > MaxLines {
		return nil, t.Errorf(0, "the file is past the limit of %d lines or %d MiB; check that it is the right one", MaxLines, MaxBytes>>20)
	}
	t.delimiter = detectDelimiter(text)
	records, err := t.split(text)
	if err != nil {
		return nil, err
	}
	first := firstUsualRow(records)
	if first < 0 {
		return nil, t.Errorf(0, "no rows of numbers were found; give a header and two or more columns, with units in the header and not in the cells")
	}
	if err := t.takeRows(t.takeHeader(records, first)); err != nil {
		return nil, err
	}
	return t, nil
}

// firstUsualRow finds the first row with numbers where most rows have them,
// which passes over figures in a title. It returns -1 if there is none.
func firstUsualRow(records []record) int {
	counts, usual := map[string]int{}, ""
	for _, r := range records {
		if r.numbers() >= 2 {
			if counts[r.shape]++; counts[r.shape] > counts[usual] {
				usual = r.shape
			}
		}
	}
	return slices.IndexFunc(records, func(r record) bool { return usual != "" && r.shape == usual })
}

// takeHeader returns the rows below the header. A damaged row between the
// header and the first usual one is among them, so that it gets its error.
func (t *Table) takeHeader(records []record, first int) []record {
	header := first - 1
	for header >= 0 && !records[header].isHeader() {
		header--
	}
	top, start := header, header+1
	if header < 0 {
		start = slices.IndexFunc(records, func(r record) bool { return r.shape[0] == numberCell || r.numbers() >= 2 })
		top, t.Columns = start, make([]Column, len(records[first].cells))
	} else {
		if header > 0 && records[header-1].isHeader() && records[header].isUnits() {
			top--
		}
		t.HeaderLine, t.Columns = records[top].line, columnsOf(records[top:start])
	}
	for i := range t.Columns {
		t.Columns[i].Index = i
	}
	for _, r := range records[:top] {
		t.Preamble = append(t.Preamble, strings.Join(r.cells, "\t"))
	}
	return records[start:]
}

func (t *Table) takeRows(records []record) error {
	// A closing remark is no row.
	for records[len(records)-1].isRemark() {
		records = records[:len(records)-1]
	}
	for _, r := range records {
		switch {
		case strings.HasPrefix(r.cells[0], "#") && r.numbers() == 0:
		case len(r.cells) > len(t.Columns):
			return t.Errorf(r.line, "this row has %d cells for %d columns; name every column, and if numbers hold commas, part the cells with semicolons",
				len(r.cells), len(t.Columns))
		default:
			t.rows = append(t.rows, r)
		}
	}
	return nil
}
