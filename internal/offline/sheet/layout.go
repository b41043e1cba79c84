package sheet

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	gap        = "  "
	proseWidth = 76 // with its indent and dash, 80 columns
)

type page struct{ strings.Builder }

func (p *page) title(title string) {
	p.line(title)
	p.line(strings.Repeat("=", width(title)))
}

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
