//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
)

// trial is one measure under way. It stands in for a test, so that package
// peertest can run its peers, and has only the methods of one that are used.
type trial struct {
	testing.TB
	settings
	ctx      context.Context
	log      *log.Logger
	rows     []row
	cleanups []func()
	err      error
}

// runAll makes the measures in order. One that fails leaves a row that says why.
func runAll(ctx context.Context, s settings, chosen []measure, progress io.Writer) (rows []row, err error) {
	var running sync.WaitGroup
	var trials []*trial
	for i, m := range chosen {
		if i > 0 && (!m.light || !chosen[i-1].light) {
			running.Wait()
		}
		if ctx.Err() != nil {
			break
		}
		t := &trial{settings: s, ctx: ctx, log: log.New(progress, m.name+": ", log.Ltime|log.Lmsgprefix)}
		trials = append(trials, t)
		t.log.Print("started")
		running.Go(func() { t.attempt(m.name, m.run) })
	}
	running.Wait()
	for _, t := range trials {
		rows, err = append(rows, t.rows...), errors.Join(err, t.err)
	}
	return rows, errors.Join(err, ctx.Err())
}

func (t *trial) attempt(name string, measure func(*trial)) {
	if err := t.part(measure); err != nil {
		t.err = fmt.Errorf("%s: %w", name, err)
		t.report(row{measure: name, result: "not measured", beside: err.Error()})
	}
}

// part runs a step with peers and folders of its own, which end with it.
func (t *trial) part(step func(*trial)) error {
	ctx, cancel := context.WithCancel(t.ctx)
	defer cancel()
	sub := &trial{settings: t.settings, ctx: ctx, log: t.log}
	guard(func() { step(sub) })
	for _, cleanup := range slices.Backward(sub.cleanups) {
		guard(cleanup)
	}
	t.rows = append(t.rows, sub.rows...)
	return sub.err
}

// guard outlives a Fatal in f.
func guard(f func()) {
	var done sync.WaitGroup
	done.Go(f)
	done.Wait()
}

func (t *trial) report(r row) {
	t.log.Print(r)
	t.rows = append(t.rows, r)
}

func (t *trial) must(err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func (t *trial) sleep(d time.Duration) {
	select {
	case <-time.After(d):
	case <-t.ctx.Done():
		t.Fatal("interrupted")
	}
}

// span is the length of all the rounds.
func (t *trial) span() time.Duration { return time.Duration(t.rounds) * t.window }

func (t *trial) Helper()                           {}
func (t *trial) Context() context.Context          { return t.ctx }
func (t *trial) Cleanup(f func())                  { t.cleanups = append(t.cleanups, f) }
func (t *trial) Failed() bool                      { return t.err != nil && t.ctx.Err() == nil }
func (t *trial) Logf(format string, args ...any)   { t.log.Printf(format, args...) }
func (t *trial) Fatalf(format string, args ...any) { t.Fatal(fmt.Sprintf(format, args...)) }
func (t *trial) Skipf(format string, args ...any)  { t.Fatalf(format, args...) }

func (t *trial) Fatal(args ...any) {
	if t.err == nil {
		t.err = errors.New(fmt.Sprint(args...))
	}
	runtime.Goexit()
}

func (t *trial) TempDir() string {
	dir, err := os.MkdirTemp(t.dir, "")
	t.must(err)
	t.Cleanup(func() { t.must(os.RemoveAll(dir)) })
	return dir
}
