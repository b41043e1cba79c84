package csvtable

import (
	"strings"
	"unicode"
)

// TextCell writes text as a cell that no spreadsheet runs as a formula. It guards
// the text after a semicolon too, where one set for decimal commas starts a cell.
func TextCell(s string) string {
	if s == "" {
		return ""
	}
	parts := strings.Split(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s), ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' }), "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return `"` + strings.ReplaceAll(strings.Join(parts, ";"), `"`, `""`) + `"`
}
