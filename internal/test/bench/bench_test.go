//go:build linux

package main

import (
	"strings"
	"sync"
	"testing"

	"rigfloor/internal/test/peertest"
)

// TestEveryMeasureRuns makes all the measures at once and briefly, so their figures mean nothing.
func TestEveryMeasureRuns(t *testing.T) {
	for _, peer := range []string{"mosquitto", "influxd", "collectd", "gcc"} {
		peertest.Require(t, peer)
	}
	dir := t.TempDir()
	_, noLoop := buildLoop(dir)
	for _, err := range []error{noLoop, findCollectd()} {
		if err != nil {
			peertest.Missing(t, err.Error())
		}
	}
	if err := requireDisk(defaultDir); err != nil {
		t.Skip(err)
	}
	binary, err := peertest.Build(dir)
	if err != nil {
		t.Fatal(err)
	}
	all := wireCases
	wireCases = all[len(all)-1:]
	t.Cleanup(func() { wireCases = all })

	rows := map[string]int{"wire": 1, "cpu": 1, "memory": 2, "disk": 4, "bandwidth": 12, "packing": 1, "queued": 2, "alarm": 3, "stroke": 3, "wells": 4, "drain": 1}
	var running sync.WaitGroup
	for _, name := range names() {
		running.Go(func() {
			var stdout, stderr strings.Builder
			status := execute(t.Context(), []string{
				"-only", name, "-binary", binary, "-window", "1s", "-rounds", "1", "-long", "3s", "-backlog", "8m", "-wells", "10", "-queued", "2000",
			}, &stdout, &stderr)
			if got := strings.Count(stdout.String(), "\n| ") - 1; status != 0 || got != rows[name] {
				t.Errorf("%s: status %d and %d rows; want 0 and %d\n%s%s", name, status, got, rows[name], &stdout, &stderr)
			}
		})
	}
	running.Wait()
}

func TestAFailedMeasureSaysWhyAndTheRestGoOn(t *testing.T) {
	cleaned := false
	rows, err := runAll(t.Context(), settings{}, []measure{
		{name: "first", run: func(t *trial) {
			t.Cleanup(func() { cleaned = true })
			t.Skipf("no %s", "peer")
		}},
		{name: "second", run: func(t *trial) { t.report(atMost("a|b", "%.0f ms", 15, 10, "")) }},
	}, new(strings.Builder))
	var table strings.Builder
	printTable(&table, rows)
	const want = "| first |  | not measured |  | no peer |\n| a\\|b | ≤ 10 ms | 15 ms | 1.50, **missed** |  |\n"
	if err == nil || !cleaned || !strings.HasSuffix(table.String(), want) {
		t.Errorf("error %v, cleaned %t, table:\n%s", err, cleaned, &table)
	}
}

func TestBadFlagsAreRefused(t *testing.T) {
	for args, want := range map[string]string{"-only cpu,sped": `no measure "sped"`, "cpu": "-only", "-window 0s": "at least 1s", "-wells 3": "from 10"} {
		var stderr strings.Builder
		if status := execute(t.Context(), strings.Fields(args), &stderr, &stderr); status != 2 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: status %d: %s", args, status, &stderr)
		}
	}
}

func TestQuantiles(t *testing.T) {
	var values []float64
	for v := 200.0; v > 0; v-- {
		values = append(values, v)
	}
	if m, p99 := median(values), quantile(values, 0.99); m != 100.5 || p99 != 198 {
		t.Errorf("of 1 to 200, the median is %v and p99 is %v", m, p99)
	}
}
