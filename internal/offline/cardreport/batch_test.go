package cardreport

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestInOrderThoughTheFirstEndsLast(t *testing.T) {
	second := make(chan struct{})
	var got []int
	for _, v := range InOrder(t.Context(), 4, func(i int) int {
		switch i {
		case 0:
			<-second
		case 1:
			close(second)
		}
		return 10 * i
	}) {
		got = append(got, v)
	}
	if !slices.Equal(got, []int{0, 10, 20, 30}) {
		t.Error(got)
	}
}

func TestPlotPathsNeverCollide(t *testing.T) {
	got := PlotPaths("out/p.svg", []string{"a/x.csv", "b/X.csv", "x-2.csv"})
	if !slices.Equal(got, []string{"out/p-x.svg", "out/p-X-2.svg", "out/p-x-2-2.svg"}) {
		t.Error(got)
	}
}

func TestProgressIsQuietInALog(t *testing.T) {
	var out strings.Builder
	p := Progress{Out: &out, Total: 12}
	for done := 1; done <= p.Total; done++ {
		p.Clear()
		p.Show(done, time.Time{}.Add(time.Duration(done)*time.Second))
	}
	if out.String() != "5 of 12 files\n10 of 12 files\n" {
		t.Errorf("%q", &out)
	}
}
