package language

import (
	"encoding/json"
	"strings"
	"testing"

	"rigfloor/engine/phrase"
)

func TestSay(t *testing.T) {
	over := phrase.Say("over_torque", "Torque reached {value}, above the maximum of {limit}.", "36,000 ft-lbf", "1,030,730.5 ft-lbf")
	cleared := phrase.Say("cleared", "Cleared: {message}")
	for _, c := range []struct {
		text phrase.Text
		want string
	}{
		{over, "El torque llegó a 36\u202f000 ft-lbf, por encima del máximo de 1\u202f030\u202f730.5 ft-lbf."},
		{cleared.With("message", phrase.Say("stopped", "The unit has stopped.")), "Normalizada: La unidad se paró."},
		{phrase.Join(phrase.Say("and", " and "), phrase.Term("frozen"), phrase.Term("jump")), "Congelado y Salto"},
		{phrase.Say("port_closed", "The port {port} is not open", "{port},123"), "El puerto {port},123 no está abierto"},
		{phrase.Raw("1,000 as typed"), "1,000 as typed"},
		// Half a translation could mislead.
		{cleared.With("message", phrase.Say("from_a_later_release", "New words.")), "Cleared: New words."},
		{phrase.Restore("over_torque", "Its values were lost.", nil), "Its values were lost."},
	} {
		data, err := json.Marshal(CodeOf(c.text))
		var sent Coded
		if err != nil || json.Unmarshal(data, &sent) != nil {
			t.Fatalf("%s does not survive JSON: %v", c.text, err)
		}
		for _, text := range []phrase.Text{c.text, sent.Text(c.text.String())} {
			if got := Spanish.Say(text); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if got := English.Say(text); got != c.text.String() {
				t.Errorf("got %q in English, want %q", got, c.text)
			}
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]Language{"": English, "EN-gb": English, "\tes\n": Spanish, "es_MX": Spanish, "Español": Spanish} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
	if _, err := Parse("fr"); err == nil || !strings.Contains(err.Error(), "write en or es") {
		t.Errorf("fr gave %v", err)
	}
}

func FuzzCoded(f *testing.F) {
	f.Add("cleared", `{"message":{"code":"port_closed","values":{"port":"a"}}}`)
	f.Add("both", `{"first":1,"second":null,"separator":[]}`)
	f.Fuzz(func(t *testing.T, code, values string) {
		text := Coded{Code: code, Values: []byte(values)}.Text("English.")
		if again := CodeOf(text).Text("English."); English.Say(text) != "English." || Spanish.Say(again) != Spanish.Say(text) {
			t.Errorf("%q became %q", Spanish.Say(text), Spanish.Say(again))
		}
	})
}
