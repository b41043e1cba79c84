package report

import (
	"bufio"
	"io"
	"strings"
	"time"

	"rigfloor/internal/text/csvtable"
	"rigfloor/internal/text/numeral"
)

// cell is a value as it stands in a CSV file.
type cell string

// csvPlaces is the most decimals of a figure, unless a verdict needs more.
const csvPlaces = 4

func textCell(s string) cell { return cell(csvtable.TextCell(s)) }

func numberCell(v float64) cell { return roundedCell(v, csvPlaces) }

func roundedCell(v float64, places int) cell {
	if !(figure{value: v}).Known() {
		return ""
	}
	return cell(numeral.Rounded(v, places))
}

// row is cells by the name of their column.
type row map[string]cell

// table writes rows of several kinds under one header, so that the file stays rectangular.
type table struct {
	out     *bufio.Writer
	zone    *time.Location
	columns []string
}

func (j *job) newTable(w io.Writer, columns []string) *table {
	t := &table{bufio.NewWriter(w), j.From.Location(), append([]string{"row", "name", "time", "utc_offset_h"}, columns...)}
	// The byte-order mark tells Excel that this is UTF-8. Errors stay with out until it is flushed.
	_, _ = t.out.WriteString("\ufeff" + strings.Join(t.columns, ",") + "\r\n")
	return t
}

func (t *table) add(kind, name string, at time.Time, r row) {
	at = at.In(t.zone)
	_, offset := at.Zone()
	r["row"], r["name"] = cell(kind), textCell(name)
	r["time"], r["utc_offset_h"] = cell(at.Format(time.DateTime)), numberCell(float64(offset)/3600)
	cells := make([]string, len(t.columns))
	for i, column := range t.columns {
		cells[i] = string(r[column])
	}
	_, _ = t.out.WriteString(strings.Join(cells, ",") + "\r\n")
}

// finish adds the operators' actions and the notes.
func (t *table) finish(j *job, actions []action) error {
	for _, a := range actions {
		t.add("action", a.Name, a.Time, row{"by": textCell(a.By), "text": textCell(a.What + a.English)})
	}
	for _, note := range j.Notes {
		t.add("note", j.Name, j.From, row{"text": textCell(note)})
	}
	return t.out.Flush()
}
