//go:build linux

package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"

	"rigfloor/internal/test/peertest"
)

// build builds rigfloor and drops it from the page cache, so that it starts as
// after a boot. The kernel maps a file that was just written in larger pieces.
func build(dir string) (string, error) {
	binary, err := peertest.Build(dir)
	if err != nil {
		return "", err
	}
	file, err := os.Open(binary)
	if err != nil {
		return "", err
	}
	return binary, errors.Join(file.Sync(), unix.Fadvise(int(file.Fd()), 0, 0, unix.FADV_DONTNEED), file.Close())
}
