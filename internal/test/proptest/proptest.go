// Package proptest runs property tests from a fixed seed, so that a commit
// passes or fails the same way on every run.
package proptest

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// fixSeed leaves alone a seed given by -rapid.seed or RAPID_SEED.
var fixSeed = sync.OnceValue(func() error {
	seed := flag.Lookup("rapid.seed").Value
	if seed.String() != "0" {
		return nil
	}
	return seed.Set("5910")
})

// Check is rapid.Check with a seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if err := fixSeed(); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property) //nolint:forbidigo // the one call, now seeded
}
