package main

import (
	"bytes"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
)

func TestRunAndCheckTakeTheShortConfigFlag(t *testing.T) {
	for _, command := range []string{"run", "check"} {
		var stderr bytes.Buffer
		status := execute(t.Context(), []string{command, "-c", filepath.Join(t.TempDir(), "absent.yaml")}, io.Discard, &stderr)
		if status != exitBadInput || !strings.Contains(stderr.String(), "absent.yaml") {
			t.Errorf("%s: exit status %d, %s", command, status, &stderr)
		}
	}
}

func TestGOGCIsLeftAlone(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(200))
	for setting, want := range map[string]int{"200": 200, "": gcPercent} {
		t.Setenv("GOGC", setting)
		collectSooner()
		if got := debug.SetGCPercent(200); got != want {
			t.Errorf("GOGC=%q gives %d, want %d", setting, got, want)
		}
	}
}
