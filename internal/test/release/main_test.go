package release

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	moduleRoot = "../../.."
	// patience is only ever spent on a failure, so it can suit the slowest machine.
	patience = 3 * time.Minute
)

var (
	newRelease = flag.String("release", "", "add what this commit offers to the goldens, as the release `NAME`")
	buildDir   string
)

func TestMain(m *testing.M) {
	var err error
	if buildDir, err = os.MkdirTemp("", "rigfloor-release"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(buildDir) }()
	m.Run()
}

// watchSources lists the module's folders. The test cache notes what a test
// opens, and would otherwise repeat a pass after the product had changed.
var watchSources = sync.OnceValue(func() error {
	return filepath.WalkDir(moduleRoot, func(path string, d fs.DirEntry, err error) error {
		if errors.Is(err, fs.ErrNotExist) { // another package's test has tidied up
			return nil
		}
		if err == nil && d.IsDir() && path != moduleRoot && strings.HasPrefix(d.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
})

func goCommand(args ...string) ([]byte, error) {
	if err := watchSources(); err != nil {
		return nil, err
	}
	var stderr bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = moduleRoot, &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%v: %w\n%s", cmd, err, &stderr)
	}
	return out, nil
}

var build = sync.OnceValues(func() (string, error) {
	path := filepath.Join(buildDir, "rigfloor")
	_, err := goCommand("build", "-buildvcs=false", "-o", path, "rigfloor/cmd/rigfloor")
	return path, err
})

func binary(t *testing.T) string {
	t.Helper()
	path, err := build()
	must(t, err)
	return path
}

// command prepares a run of the binary that none of the caller's settings reach.
func command(ctx context.Context, t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(ctx, binary(t), args...)
	cmd.Env = []string{}
	return cmd
}

// output returns all that a command prints, whatever its exit status.
func output(t *testing.T, args ...string) string {
	t.Helper()
	binary(t) // a cold build is not on the clock
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	out, err := command(ctx, t, args...).CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || !exit.Exited()) {
		t.Fatalf("rigfloor %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
