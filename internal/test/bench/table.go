//go:build linux

package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"
)

const day = 24 * time.Hour

// row is one line of the results.
type row struct{ measure, target, result, verdict, beside string }

// atMost and atLeast judge a value, written by format, against its target.
func atMost(measure, format string, value, target float64, beside string) row {
	return judge(measure, "≤ ", format, value, target, value <= target, beside)
}

func atLeast(measure, format string, value, target float64, beside string) row {
	return judge(measure, "≥ ", format, value, target, value >= target, beside)
}

func judge(measure, sign, format string, value, target float64, met bool, beside string) row {
	verdict := "**missed**"
	if met {
		verdict = "met"
	}
	return row{
		measure, sign + fmt.Sprintf(format, target), fmt.Sprintf(format, value),
		fmt.Sprintf("%.2f, %s", value/target, verdict), beside,
	}
}

func (r row) String() string {
	cells := []string{r.measure, r.target, r.result, r.verdict, r.beside}
	for i, cell := range cells {
		cells[i] = strings.Join(strings.Fields(strings.ReplaceAll(cell, "|", `\|`)), " ")
	}
	return "| " + strings.Join(cells, " | ") + " |"
}

func printTable(w io.Writer, rows []row) {
	fmt.Fprintln(w, row{"Measure", "Target", "Result", "Result ÷ target", "In the same run"})
	fmt.Fprintln(w, "|---|---|---|---|---|")
	for _, r := range rows {
		fmt.Fprintln(w, r)
	}
}

// describe names the machine, and how busy it is before the first measure.
func describe(s settings) string {
	return fmt.Sprintf("%d cores of %s (%s), load %s at the start; %s; medians of %d rounds of %v.",
		runtime.NumCPU(), cmp.Or(procText("/proc/cpuinfo", "model name"), "an unnamed processor"), runtime.GOARCH,
		loadAverage(), runtime.Version(), s.rounds, s.window)
}

// quantile is the least value that a share q of the values do not exceed.
func quantile(values []float64, q float64) float64 {
	return slices.Sorted(slices.Values(values))[max(0, int(math.Ceil(q*float64(len(values))))-1)]
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
