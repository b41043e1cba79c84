package numeral

import (
	"fmt"
	"math"
	"testing"
)

func TestWriting(t *testing.T) {
	for _, c := range [][2]string{
		{Fixed(-0.004, 2), "0.00"},
		{Fixed(-0.006, 2), "-0.01"},
		{Fixed(-0.4, 0), "0"},
		{Fixed(-100, 0), "-100"},
		{Rounded(-0.00004, 4), "0"},
		{Rounded(0.1+0.2, 9), "0.3"},
		{Rounded(1200, 1), "1200"},
		{Grouped("-123"), "-123"},
		{Grouped("-123456.7891"), "-123,456.7891"},
		{Grouped("1234567"), "1,234,567"},
		{Grouped(Fixed(math.Inf(1), 0)), "+Inf"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]Tick{
		"[{-0 0} {2000 2,000} {4000 4,000} {6000 6,000}]": Ticks(-100, 7000, 5),
		"[{0.5 0.5} {1 1} {1.5 1.5}]":                     Ticks(0.2, 1.9, 7),
		"[]":                                              Ticks(3, 3, 7),
	} {
		if got := fmt.Sprint(ticks); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
