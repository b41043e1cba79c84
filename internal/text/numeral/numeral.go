// Package numeral writes numbers for people to read, and never as minus zero.
package numeral

import (
	"math"
	"strconv"
	"strings"
)

// Fixed writes v with so many decimals, or for -1 with as many as it needs.
func Fixed(v float64, decimals int) string {
	s := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}

// Rounded writes v with at most so many decimals, dropping zeros at the end.
func Rounded(v float64, decimals int) string {
	scale := math.Pow10(decimals)
	return Fixed(math.Round(v*scale)/scale, -1)
}

// Grouped puts commas between the thousands of a number that Fixed or Rounded wrote.
func Grouped(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	first := len(whole) - len(strings.TrimLeft(whole, "+-"))
	for i := len(whole) - 3; i > first; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
