package peertest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// Build builds rigfloor into dir, as it is released, and returns its path.
func Build(dir string) (string, error) {
	binary := filepath.Join(dir, "rigfloor")
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, "rigfloor/cmd/rigfloor")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("rigfloor does not build: %w\n%s", err, out)
	}
	return binary, nil
}
