package phrase

import (
	"errors"
	"fmt"
	"testing"
)

func TestEnglish(t *testing.T) {
	pair := Say("pair", "{a} is {b}, not {a}. {more}")
	for want, text := range map[string]Text{
		"x is y, not x. {more}":     Say("pair", "{a} is {b}, not {a}. {more}", "x", "y"),
		"{b} is y, not {b}.":        pair.With("a", Raw("{b}")).With("b", Raw("y")).With("more", Text{}),
		"z is {b}, not z. {more}":   pair.With("a", Raw("x")).With("a", Raw("z")),
		"{a} is {b}, not {a}. Yes.": pair.With("more", Say("yes", "Yes.")).With("absent", Raw("x")),
		`send {"by": "NAME"}`:       Say("send", `send {"by": "NAME"}`, "unused"),
		"a; b":                      Join(Raw("; "), Text{}, Raw("a"), Text{}, Term("b")),
		"{a}":                       Raw("{a}").With("a", Raw("x")),
	} {
		if text.String() != want {
			t.Errorf("got %q, want %q", text, want)
		}
	}
}

func TestAnErrorKeepsItsKindAndItsCode(t *testing.T) {
	kind := errors.New("refused")
	err := Say("busy", "{name} is busy", "a").Under(kind)
	if got := Of(err); !errors.Is(err, kind) || got.String() != "refused: a is busy" || got.Code() != "busy" || got.Values()[0] != (Value{"name", Raw("a")}) {
		t.Errorf("got %+v from %v", got, err)
	}
	if got := Of(fmt.Errorf("and more: %w", err)); got != Raw("and more: refused: a is busy") {
		t.Errorf("a code %q stands for words that it lacks: %s", got.Code(), got)
	}
}
