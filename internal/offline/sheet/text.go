package sheet

import (
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rigfloor/engine/units"
)

// WriteText writes the sheet for a terminal or a printer, leaving out empty
// sections. On an error in the sheet it writes nothing.
func (s *Sheet) WriteText(w io.Writer, system units.System) error {
	if err := s.validate(); err != nil {
		return err
	}
	var p page
	p.line(s.Title)
	p.line(strings.Repeat("=", width(s.Title)))
	p.section("Findings", bullets(s.Findings))
	p.section("Inputs", lineRows(s.Inputs, system))
	p.section("Method", bullets(s.Method))
	p.section("Results", lineRows(s.Results, system))
	for _, t := range s.Tables {
		p.section(t.Title, t.textRows(system))
	}
	p.section("Checks", checkTable(s.Checks, system))
	var missing []string
	for _, m := range s.Missing {
		missing = append(missing, m.Input+": needed for "+m.NeededFor)
	}
	p.section("Missing inputs", bullets(missing))
	p.section("Warnings", bullets(s.Warnings))
	_, err := io.WriteString(w, p.String())
	return err
}

// lineRows sets figures flush right with their units after them. Texts start
// at the column's left and may run past it, so that a long one moves no figure.
func lineRows(lines []Line, system units.System) []string {
	var labelWidth, figureWidth, unitWidth int
	for _, l := range lines {
		labelWidth = max(labelWidth, width(l.Label))
		if l.Value.kind == numeric {
			figureWidth = max(figureWidth, width(l.Value.figure(system)))
			unitWidth = max(unitWidth, width(l.Value.unit(system).String()))
		}
	}
	var rows []string
	for _, l := range lines {
		value := l.Value.figure(system)
		if l.Value.kind == numeric {
			value = padLeft(value, figureWidth) + " " + l.Value.unit(system).String()
		}
		rows = append(rows, padRight(l.Label, labelWidth)+gap+padRight(value, figureWidth+1+unitWidth)+gap+l.Note)
	}
	return rows
}

func (t Table) textRows(system units.System) []string {
	if len(t.Rows) == 0 {
		return nil
	}
	cells := make([][]string, 1+len(t.Rows))
	flushRight := make([]bool, len(t.Columns))
	for j, column := range t.Columns {
		unit := units.None
		for i, row := range t.Rows {
			cells[i+1] = append(cells[i+1], row[j].figure(system))
			if row[j].kind == numeric {
				flushRight[j], unit = true, row[j].unit(system)
			}
		}
		heading := column.Label
		if unit != units.None {
			heading += " (" + unit.String() + ")"
		}
		cells[0] = append(cells[0], heading)
	}
	return grid(cells, flushRight)
}

func checkTable(checks []Check, system units.System) []string {
	if len(checks) == 0 {
		return nil
	}
	var cells [][]string
	for _, c := range checks {
		verdict := "FAIL"
		if c.Passed() {
			verdict = "pass"
		}
		cells = append(cells, []string{
			c.Label, c.Value.Format(system), c.bound(), c.Limit.Format(system), c.margin().Format(system), verdict,
		})
	}
	cells = slices.Insert(cells, 0, []string{"", "Value", "", "Limit", "Margin", ""})
	return grid(cells, []bool{false, true, false, true, true, false})
}

func bullets(items []string) []string {
	var rows []string
	for _, item := range items {
		rows = append(rows, strings.Split("- "+strings.Join(wrap(item, proseWidth), "\n  "), "\n")...)
	}
	return rows
}

const (
	gap        = "  "
	proseWidth = 76 // with its indent and dash, 80 columns
)

type page struct{ strings.Builder }

func (p *page) section(heading string, rows []string) {
	if len(rows) == 0 {
		return
	}
	p.line("")
	p.line(heading)
	for _, row := range rows {
		p.line(gap + row)
	}
}

// line blanks control characters: a name from a file must not steer the terminal.
func (p *page) line(text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	p.WriteString(strings.TrimRight(text, " ") + "\n")
}

// grid aligns cells in columns.
func grid(cells [][]string, flushRight []bool) []string {
	rows := make([]string, len(cells))
	for j, right := range flushRight {
		widest := 0
		for _, row := range cells {
			widest = max(widest, width(row[j]))
		}
		pad := padRight
		if right {
			pad = padLeft
		}
		for i, row := range cells {
			rows[i] += pad(row[j], widest) + gap
		}
	}
	return rows
}

func wrap(text string, limit int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && width(lines[last])+1+width(word) <= limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func width(s string) int { return utf8.RuneCountInString(s) }

func padLeft(s string, to int) string { return strings.Repeat(" ", max(to-width(s), 0)) + s }

func padRight(s string, to int) string { return s + strings.Repeat(" ", max(to-width(s), 0)) }
