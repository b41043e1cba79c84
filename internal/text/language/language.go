// Package language says a phrase.Text in English or Spanish.
//
// The Spanish is in es/*.txt, one `code: text` a line. A test finds every call
// of phrase.Say in the source, and fails if its code has no line or other
// blanks. Only a blank named {detail}, which holds English from elsewhere, may
// be left out. `term.X` is the word for a published value X, and `alarm.X` the
// title of an alarm.
package language

import (
	"embed"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rigfloor/engine/phrase"
)

// Language is a language's two-letter code. The zero Language is English.
type Language string

// The languages.
const (
	English Language = "en"
	Spanish Language = "es"
)

// Parse reads a code such as es or es-MX, or a language's name, in any letter case. No text is English.
func Parse(text string) (Language, error) {
	code, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(text)), "_", "-"), "-")
	switch code {
	case "", "en", "english":
		return English, nil
	case "es", "spanish", "español", "espanol":
		return Spanish, nil
	}
	return English, phrase.Say("no_language", "{language} is not a language of rigfloor; write en or es", Quote(text))
}

// Quote gives what someone typed in quotes, cut to a length that suits a message.
func Quote(typed string) string {
	const most = 64
	if runes := []rune(typed); len(runes) > most {
		typed = string(runes[:most])
	}
	return strconv.Quote(typed)
}

// Say returns a text in the language, or in English if any part of it has no translation.
func (l Language) Say(t phrase.Text) string {
	if l == Spanish && t.Code() != "" {
		if text, ok := translate(t); ok {
			return text
		}
	}
	return t.String()
}

// grouped finds a figure with commas between its thousands, which Spanish would read as decimals.
var grouped = regexp.MustCompile(`^-?\d{1,3}(,\d{3})+\b`)

func translate(t phrase.Text) (text string, whole bool) {
	if t.Code() == "" {
		return grouped.ReplaceAllStringFunc(t.String(), func(n string) string { return strings.ReplaceAll(n, ",", "\u202f") }), true
	}
	template, whole := spanish()[t.Code()]
	values := t.Values()
	text = phrase.Fill(template, func(name string) (value string, ok bool) {
		if i := slices.IndexFunc(values, func(v phrase.Value) bool { return v.Name == name }); i >= 0 {
			value, ok = translate(values[i].Text)
		}
		whole = whole && ok
		return value, true
	})
	return text, whole
}

//go:embed es/*.txt
var files embed.FS

var spanish = sync.OnceValue(func() map[string]string {
	all := map[string]string{}
	for code, text := range lines {
		all[code] = text
	}
	return all
})

// lines yields each code with its Spanish. Text in double quotes keeps the spaces at its ends.
func lines(yield func(code, text string) bool) {
	names, _ := fs.Glob(files, "es/*.txt") // the pattern is sound
	for _, name := range names {
		data, _ := files.ReadFile(name) // it is embedded
		for line := range strings.Lines(string(data)) {
			code, text, ok := strings.Cut(strings.TrimSpace(line), ": ")
			if unquoted, err := strconv.Unquote(text); err == nil {
				text = unquoted
			}
			if ok && !strings.HasPrefix(code, "#") && !yield(code, text) {
				return
			}
		}
	}
}

// Catalog returns the Spanish of every code.
func Catalog() map[string]string { return maps.Clone(spanish()) }
