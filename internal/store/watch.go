package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

// held is the store's own hold on SQLite's files. It tells when their names
// lead elsewhere, and can still read them then. Closing a file drops the locks
// that SQLite has on it, so these outlast the database.
type held struct {
	source
	dbInfo, walInfo, shmInfo os.FileInfo // as the last commit left them
}

func hold(path string) (h *held, err error) {
	h = &held{}
	if h.shmInfo, err = os.Stat(path + "-shm"); err != nil {
		return nil, err
	}
	if h.source, err = openSource(path); err == nil {
		err = h.refresh()
	}
	if err != nil {
		h.close()
		return nil, err
	}
	return h, nil
}

func (h *held) refresh() error {
	db, dbErr := h.db.Stat()
	wal, walErr := h.wal.Stat()
	if err := errors.Join(dbErr, walErr); err != nil {
		return err
	}
	h.dbInfo, h.walInfo = db, wal
	return nil
}

// compare says whether path has stopped leading to a file, or else whether
// the file has been written to. A path that cannot be looked at says nothing.
func compare(path string, was os.FileInfo) (gone, written bool) {
	now, err := os.Stat(path)
	if err != nil {
		return errors.Is(err, os.ErrNotExist) || errors.Is(err, syscall.ENOTDIR), false
	}
	return !os.SameFile(now, was), now.Size() != was.Size() || !now.ModTime().Equal(was.ModTime())
}

// look notices what others have done to the data folder. The writer calls it
// before each commit, and once a second besides.
func (s *Store) look() error {
	s.reviewFindings()
	if s.held == nil {
		return nil
	}
	dbGone, dbWritten := compare(s.path, s.held.dbInfo)
	walGone, walWritten := compare(s.path+"-wal", s.held.walInfo)
	shmGone, _ := compare(s.path+"-shm", s.held.shmInfo)
	if dbGone || walGone || shmGone {
		s.removed = true
		s.suspect(fmt.Errorf("%s or a side file was deleted, moved or replaced", s.path), Removed)
		return nil
	}
	// SQLite has the index mapped, and would fail each read and write for ever without calling it damage.
	if shm, err := os.Stat(s.path + "-shm"); err == nil && shm.Size() < s.held.shmInfo.Size() {
		s.suspect(fmt.Errorf("%w: the index of its log was cut short", errDamaged), FileDamaged)
	}
	if dbWritten || walWritten {
		s.checkDue = true
		_ = s.held.refresh() // on failure it is only checked again
	}
	if s.mirror.file != nil {
		if gone, _ := compare(s.mirror.path, s.mirror.info); gone {
			s.mirror.close()
		}
	}
	return s.relock()
}

// relock makes the folder and takes its lock again, if either has gone.
func (s *Store) relock() error {
	if gone, _ := compare(s.lock.Name(), s.lockInfo); !gone {
		return nil
	}
	old := s.lock
	if err := s.takeLock(); err != nil {
		return err
	}
	return old.Close()
}

func (s *Store) takeLock() error {
	lock, err := lockFolder(filepath.Dir(s.path))
	if err != nil {
		return err
	}
	info, err := lock.Stat()
	if err != nil {
		return errors.Join(err, lock.Close())
	}
	s.lock, s.lockInfo = lock, info
	return nil
}
