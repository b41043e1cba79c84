//go:build !linux

package peertest

import (
	"os/exec"
	"syscall"
)

// Peers run on Linux only. These let tests compile elsewhere, where they skip.
const (
	pauseSignal  = syscall.Signal(-1)
	resumeSignal = syscall.Signal(-1)
	playSignal   = syscall.Signal(-1)
)

func dieWithParent(*exec.Cmd) {}

func frozen(int) bool { return false }
