//go:build linux

// Command bench measures the built rigfloor beside its peers, and prints the
// results table of docs/reference/performance.md, which also gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"rigfloor/internal/test/peertest"
)

// defaultDir is on a disk even where /tmp is in memory.
const defaultDir = "/var/tmp"

// settings are the flags.
type settings struct {
	binary, dir, profiles string
	window, long, backlog time.Duration
	rounds, wells, queued int
}

type measure struct {
	name string
	run  func(*trial)
	// light measures count bytes and leave the processor idle, so neighbours in the list run at once.
	light bool
}

var measures = []measure{
	{name: "wire", run: measureWire},
	{name: "cpu", run: measureCPU},
	{name: "memory", run: measureMemory, light: true},
	{name: "disk", run: measureDisk, light: true},
	{name: "bandwidth", run: measureBandwidth, light: true},
	{name: "packing", run: measurePacking},
	{name: "queued", run: measureQueued},
	{name: "alarm", run: measureAlarm},
	{name: "stroke", run: measureStroke},
	{name: "wells", run: measureWells},
	{name: "drain", run: measureDrain},
}

func names() []string {
	var all []string
	for _, m := range measures {
		all = append(all, m.name)
	}
	return all
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// execute returns 1 if a measure failed. A missed target is a result, and no failure.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	s, chosen, err := parse(args, stderr)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if err != nil {
		fmt.Fprintln(stderr, "bench:", err)
		return 2
	}
	if err := run(ctx, s, chosen, stdout, stderr); err != nil {
		fmt.Fprintln(stderr, "bench:", err)
		return 1
	}
	return 0
}

func parse(args []string, stderr io.Writer) (s settings, chosen []measure, err error) {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	only := flags.String("only", strings.Join(names(), ","), "the `measures` to make")
	flags.DurationVar(&s.window, "window", 10*time.Second, "length of one round")
	flags.IntVar(&s.rounds, "rounds", 3, "rounds that a median is taken over")
	flags.DurationVar(&s.long, "long", 3*time.Minute, "length of the memory, disk and bandwidth runs")
	flags.DurationVar(&s.backlog, "backlog", day, "length of the outage that is drained")
	flags.IntVar(&s.wells, "wells", 200, "wells of the larger site; the smaller has a tenth")
	flags.IntVar(&s.queued, "queued", 1_000_000, "records queued for the memory measure")
	flags.StringVar(&s.binary, "binary", "", "a rigfloor `program` to measure, in place of a new build")
	flags.StringVar(&s.dir, "dir", defaultDir, "a `folder` on a real disk, for the stores")
	flags.StringVar(&s.profiles, "profile", "", "a `folder` for CPU profiles of the daemon, taken with perf")
	if err := flags.Parse(args); err != nil {
		return s, nil, err
	}
	switch {
	case flags.NArg() > 0:
		return s, nil, fmt.Errorf("unexpected %q; choose measures with -only", flags.Arg(0))
	case min(s.window, s.long) < time.Second || s.backlog < time.Minute:
		return s, nil, errors.New("-window and -long must be at least 1s, and -backlog at least 1m")
	case s.rounds < 1 || s.queued < 1 || s.wells < 10 || s.wells > 2000:
		return s, nil, errors.New("-rounds and -queued must be at least 1, and -wells from 10 to 2000")
	}
	asked := strings.Split(*only, ",")
	for _, name := range asked {
		if !slices.Contains(names(), name) {
			return s, nil, fmt.Errorf("no measure %q; there are %s", name, strings.Join(names(), ", "))
		}
	}
	return s, slices.DeleteFunc(slices.Clone(measures), func(m measure) bool { return !slices.Contains(asked, m.name) }), nil
}

func run(ctx context.Context, s settings, chosen []measure, stdout, stderr io.Writer) (err error) {
	if err := requireDisk(s.dir); err != nil {
		return err
	}
	if s.dir, err = filepath.Abs(s.dir); err != nil {
		return err
	}
	if s.dir, err = os.MkdirTemp(s.dir, "rigfloor-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.dir)) }()
	built := s.dir
	if s.profiles != "" {
		if built, err = filepath.Abs(s.profiles); err != nil { // a profile is read with its program
			return err
		}
		if err := os.MkdirAll(built, 0o750); err != nil {
			return err
		}
	}
	if s.binary == "" {
		fmt.Fprintln(stderr, "building rigfloor")
		s.binary, err = peertest.Build(built)
	} else if s.binary, err = filepath.Abs(s.binary); err == nil {
		_, err = os.Stat(s.binary)
	}
	if err != nil {
		return err
	}
	heading := describe(s)
	rows, err := runAll(ctx, s, chosen, stderr)
	fmt.Fprintf(stdout, "%s\n\n", heading)
	printTable(stdout, rows)
	return err
}
