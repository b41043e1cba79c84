// Package phrase holds text for people together with a code and values, from
// which another language or a program can say the same thing.
package phrase

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// Text is something to say. The zero Text says nothing. It is an error too, so that a refusal can be one.
type Text struct {
	code, template, english string
	values                  *[]Value // behind a pointer, which keeps a Text comparable
}

// Value fills a blank. One that is the same in every language has no code.
type Value struct {
	Name string
	Text Text
}

var blank = regexp.MustCompile(`\{[a-z_]+\}`)

// Say returns a text. Its English has blanks such as {limit}, which values fill
// in the order that they first appear. With fills any that are left.
func Say(code, english string, values ...string) Text {
	t := Text{code: code, template: english, english: english}
	if len(values) == 0 {
		return t
	}
	var all []Value
	for i, name := range Blanks(english) {
		if i < len(values) {
			all = append(all, Value{name, Raw(values[i])})
		}
	}
	return t.filled(all)
}

// Raw is text that is never translated, such as a name, a figure or the system's own error.
func Raw(text string) Text { return Text{english: text} }

// Term is a published value, such as a verdict, which English shows as it is.
func Term(value string) Text { return Text{code: "term." + value, english: value} }

// Restore returns a text from its parts, as they were stored or sent.
func Restore(code, english string, values []Value) Text {
	t := Text{code: code, english: english}
	if len(values) > 0 {
		t.values = &values
	}
	return t
}

// Join puts a separator between those texts that say something.
func Join(separator Text, texts ...Text) (all Text) {
	for _, t := range texts {
		if all.IsZero() {
			all = t
		} else if !t.IsZero() {
			all = Say("both", "{first}{separator}{second}").With("first", all).With("separator", separator).With("second", t)
		}
	}
	return all
}

// With fills a blank, if the text has one of that name.
func (t Text) With(name string, value Text) Text {
	if !strings.Contains(t.template, "{"+name+"}") {
		return t
	}
	others := slices.DeleteFunc(t.Values(), func(v Value) bool { return v.Name == name })
	return t.filled(append(others, Value{name, value}))
}

func (t Text) filled(values []Value) Text {
	t.values = &values
	t.english = Fill(t.template, func(name string) (string, bool) {
		i := slices.IndexFunc(values, func(v Value) bool { return v.Name == name })
		if i < 0 {
			return "", false
		}
		return values[i].Text.english, true
	})
	return t
}

// Fill puts values in a template's blanks, and never reads a value as a template.
// The space before an empty value goes with it.
func Fill(template string, value func(name string) (string, bool)) string {
	var out []byte
	at := 0
	for _, span := range blank.FindAllStringIndex(template, -1) {
		if v, ok := value(template[span[0]+1 : span[1]-1]); ok {
			before := template[at:span[0]]
			if v == "" {
				before = strings.TrimSuffix(before, " ")
			}
			out, at = append(append(out, before...), v...), span[1]
		}
	}
	return string(out) + template[at:]
}

// Blanks returns the names of a template's blanks, in the order that they first appear.
func Blanks(template string) (names []string) {
	for _, b := range blank.FindAllString(template, -1) {
		if name := b[1 : len(b)-1]; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Code names what is said, whatever its values. It is empty for raw text.
func (t Text) Code() string { return t.code }

// Values returns what fills the blanks.
func (t Text) Values() []Value {
	if t.values == nil {
		return nil
	}
	return slices.Clone(*t.values)
}

// IsZero reports whether the text says nothing.
func (t Text) IsZero() bool { return t.english == "" && t.code == "" }

// String returns the English.
func (t Text) String() string { return t.english }

// Error returns the English.
func (t Text) Error() string { return t.english }

// Under returns the text as an error of a kind, whose words go before the English.
func (t Text) Under(kind error) error {
	t.template, t.english = "", kind.Error()+": "+t.english
	return kinded{t, kind}
}

type kinded struct {
	Text
	kind error
}

func (k kinded) Unwrap() []error { return []error{k.Text, k.kind} }

// Of returns an error's text. It is raw unless the whole of it came from a Text.
func Of(err error) Text {
	if err == nil {
		return Text{}
	}
	if t, ok := errors.AsType[Text](err); ok && t.english == err.Error() {
		return t
	}
	return Raw(err.Error())
}
