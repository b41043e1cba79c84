package peertest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// shownOutput is how many bytes from the end of each stream a failed test shows.
const shownOutput = 8 << 10

// Process is a child process that is killed when its test ends. Call its
// methods from the test's goroutine.
type Process struct {
	t              testing.TB
	path           string
	args           []string
	stdout, stderr output
	// ready reports that the process serves; Restart waits for it too.
	ready  func() bool
	cmd    *exec.Cmd
	exited chan struct{}
}

// Start starts the program at path. Its output is logged if the test fails.
func Start(t testing.TB, path string, args ...string) *Process {
	t.Helper()
	p := &Process{t: t, path: path, args: args}
	p.start()
	t.Cleanup(func() {
		p.Kill()
		if t.Failed() {
			t.Logf("%s %s\n-- stdout --\n%s\n-- stderr --\n%s",
				p.name(), strings.Join(args, " "), tail(p.Stdout()), tail(p.Stderr()))
		}
	})
	return p
}

// readyWhen waits until the process serves, now and after each Restart.
func (p *Process) readyWhen(ready func() bool) *Process {
	p.t.Helper()
	p.ready = ready
	p.Await(p.name()+" to start", ready)
	return p
}

func (p *Process) start() {
	p.t.Helper()
	cmd := exec.Command(p.path, p.args...)
	cmd.Stdout, cmd.Stderr = &p.stdout, &p.stderr
	cmd.WaitDelay = time.Second
	dieWithParent(cmd)
	must(p.t, cmd.Start())
	exited := make(chan struct{})
	p.cmd, p.exited = cmd, exited
	go func() {
		_ = cmd.Wait() // Wait reads the outcome from ProcessState.
		close(exited)
	}()
}

// Await is Eventually, but fails at once if the process exits first.
func (p *Process) Await(what string, done func() bool) {
	p.t.Helper()
	Eventually(p.t, what, func() bool {
		p.t.Helper()
		running := p.Running()
		if done() {
			return true
		}
		if !running {
			p.t.Fatalf("waiting for %s: %s ended with %v", what, p.name(), p.cmd.ProcessState)
		}
		return false
	})
}

// Running reports whether the process has yet to exit.
func (p *Process) Running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// PID returns the process's id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Signal sends a signal.
func (p *Process) Signal(sig os.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(sig); err != nil {
		p.t.Fatalf("%s: sending %v: %v", p.name(), sig, err)
	}
}

// Wait waits for the process to exit and returns its exit code, or -1 if a signal ended it.
func (p *Process) Wait() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(Patience):
		p.t.Fatalf("waited %v for %s to exit", Patience, p.name())
	}
	return p.cmd.ProcessState.ExitCode()
}

// Stop sends SIGTERM and returns the exit code.
func (p *Process) Stop() int {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Kill ends the process without warning, if it is running.
func (p *Process) Kill() {
	p.t.Helper()
	if !p.Running() {
		return
	}
	if err := p.cmd.Process.Kill(); err != nil && !errors.Is(err, os.ErrProcessDone) {
		p.t.Fatalf("killing %s: %v", p.name(), err)
	}
	p.Wait()
}

// Restart kills the process if it is running, and starts it again with the
// same arguments. A peer is serving again, at the same address, on return.
func (p *Process) Restart() {
	p.t.Helper()
	p.Kill()
	p.start()
	if p.ready != nil {
		p.readyWhen(p.ready)
	}
}

// Pause freezes the process. Its connections stay open and fall silent.
func (p *Process) Pause() {
	p.t.Helper()
	p.Signal(pauseSignal)
	Eventually(p.t, p.name()+" to freeze", func() bool { return frozen(p.PID()) })
}

// Resume undoes Pause.
func (p *Process) Resume() {
	p.t.Helper()
	p.Signal(resumeSignal)
}

// Stdout returns the standard output so far, across restarts.
func (p *Process) Stdout() string { return p.stdout.String() }

// Stderr returns the standard error so far, across restarts.
func (p *Process) Stderr() string { return p.stderr.String() }

func (p *Process) name() string { return filepath.Base(p.path) }

func tail(s string) string {
	if len(s) <= shownOutput {
		return s
	}
	return "..." + s[len(s)-shownOutput:]
}

// output is a buffer that can be read while a process writes it.
type output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *output) Write(b []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(b)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}
