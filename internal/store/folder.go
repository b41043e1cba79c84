package store

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"syscall"
)

// lockFolder takes a lock that the kernel frees however the process ends.
func lockFolder(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, fmt.Errorf("data folder: %w", err)
	}
	f, err := os.OpenFile(filepath.Join(dir, "store.lock"), os.O_CREATE|os.O_RDWR, 0o640)
	if err != nil {
		return nil, fmt.Errorf("data folder: %w", err)
	}
	if err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		f.Close()
		if errors.Is(err, syscall.EWOULDBLOCK) {
			return nil, fmt.Errorf("%s: %w; stop it, or choose another folder", dir, ErrLocked)
		}
		return nil, fmt.Errorf("lock %s: %w", dir, err)
	}
	return f, nil
}

// freeSpace returns the bytes left on path's disk; plenty when it cannot tell.
func freeSpace(path string) int64 {
	var fs syscall.Statfs_t
	if syscall.Statfs(path, &fs) != nil || fs.Blocks == 0 {
		return math.MaxInt64 / 2
	}
	return int64(fs.Bavail * uint64(fs.Bsize))
}

// syncFolder makes new and renamed files outlast a power cut.
func syncFolder(dir string) error {
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

func fileSize(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// checkFiles finds what SQLite would hang on, or take for a new store.
func checkFiles(path string) error {
	for _, name := range []string{path, path + "-wal", path + "-shm"} {
		info, err := os.Stat(name)
		switch {
		case errors.Is(err, os.ErrNotExist) && name == path:
			return fmt.Errorf("%w: it is missing", errDamaged)
		case err == nil && !info.Mode().IsRegular():
			return fmt.Errorf("%w: %s is not a plain file", errDamaged, name)
		}
	}
	return nil
}

// checkWritable finds the one byte of the header that has SQLite refuse every
// write, and call nothing damaged. Call it before SQLite has the file open.
func checkWritable(path string) error {
	const writeVersionAt, wal = 18, 2
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	var b [1]byte
	if _, err := f.ReadAt(b[:], writeVersionAt); err == nil && b[0] > wal {
		return fmt.Errorf("%w: its header forbids writing", errDamaged)
	}
	return nil
}
