package main

import (
	"fmt"
	"io"
	"slices"

	"rigfloor/internal/daemon"
)

// checkedDestination is named as in health and in its _lost alarm. It holds no secret.
type checkedDestination struct {
	Name    string `json:"name"`
	To      string `json:"to"`
	Carries string `json:"carries"`
}

// describeDestinations lists those that are coils last, bus by bus.
func describeDestinations(site *daemon.Site) []checkedDestination {
	all := []checkedDestination{}
	for _, d := range site.Destinations {
		spec := d.Spec()
		all = append(all, checkedDestination{spec.Name, spec.To, spec.Carries})
	}
	busOf := map[string]int{}
	for i, b := range site.Buses {
		for _, coil := range b.Outputs {
			busOf[coil.Name] = i + 1
		}
	}
	slices.SortStableFunc(all, func(a, b checkedDestination) int { return busOf[a.Name] - busOf[b.Name] })
	return all
}

func writeDestinations(w io.Writer, all []checkedDestination) {
	if len(all) == 0 {
		fmt.Fprintln(w, "\nNo destinations: records stay in the store.")
		return
	}
	fmt.Fprintln(w, "\nDestinations\n  NAME\tGOES TO\tCARRIES")
	for _, d := range all {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", d.Name, d.To, d.Carries)
	}
}
