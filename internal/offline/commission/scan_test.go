package commission

import (
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
)

func FuzzParseSlaves(f *testing.F) {
	for _, seed := range []string{"1-247", "5-3, 4,247", "0", "248", "1-", "", "1--3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		slaves, err := ParseSlaves(text, config.Integer(1, 247).Parse)
		if text == "5-3, 4,247" && !slices.Equal(slaves, []int{3, 4, 5, 247}) ||
			err == nil && (len(slaves) == 0 || len(slaves) > 247 || slices.Min(slaves) < 1 || slices.Max(slaves) > 247) {
			t.Errorf("%q gives %v, %v", text, slaves, err)
		}
	})
}

func TestProgressInALogIsSeldom(t *testing.T) {
	var out strings.Builder
	now := time.Unix(0, 0)
	p, setting := NewScanProgress(&out, false, func() time.Time { return now }), Setting{9600, acquisition.ParityEven}
	for done := 1; done < 10; done++ {
		now = now.Add(time.Second)
		p.Asked(setting, done, done, 20)
	}
	if want := " 25%  slave 5 at 9600 baud, parity even; about 15s left\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}
