package main

import (
	"fmt"
	"io"
	"slices"

	"rigfloor/internal/daemon"
	"rigfloor/internal/output"
)

// describeDestinations lists those that are coils last, bus by bus.
func describeDestinations(site *daemon.Site) []output.Spec {
	all := site.Specs()
	busOf := map[string]int{}
	for i, b := range site.Buses {
		for _, coil := range b.Outputs {
			busOf[coil.Name] = i + 1
		}
	}
	slices.SortStableFunc(all, func(a, b output.Spec) int { return busOf[a.Name] - busOf[b.Name] })
	return all
}

func writeDestinations(w io.Writer, all []output.Spec) {
	if len(all) == 0 {
		fmt.Fprintln(w, "\nNo destinations: records stay in the store.")
		return
	}
	fmt.Fprintln(w, "\nDestinations\n  NAME\tGOES TO\tCARRIES")
	for _, d := range all {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", d.Name, d.To, d.Carries)
	}
}
