package record

import (
	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

// WordsField is a declared text for people. Its code and values go in two fields beside it.
type WordsField struct {
	TextField
	Code, Values TextField
}

// Words declares a text for people.
func (l *Layout) Words(key, meaning string) WordsField {
	return WordsField{
		l.Text(key, meaning),
		l.Text(key+"_code", "The code of `"+key+"`."),
		l.Text(key+"_values", "The values of `"+key+"`, as JSON."),
	}
}

// Say adds a text, unless it says nothing.
func (f WordsField) Say(d Draft, t phrase.Text) {
	c := language.CodeOf(t)
	f.AddIfAny(d, t.String())
	f.Code.AddIfAny(d, c.Code)
	f.Values.AddIfAny(d, string(c.Values))
}

// Said returns a record's text. That of the first release has no code.
func (f WordsField) Said(r *Record) phrase.Text {
	return language.Coded{Code: f.Code.Of(r), Values: []byte(f.Values.Of(r))}.Text(f.Of(r))
}
