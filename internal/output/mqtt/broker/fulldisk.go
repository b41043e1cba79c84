package broker

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"syscall"

	"go.uber.org/zap"
)

// On a full disk nats-server refuses every client and does not recover, which
// would silence alarms. The broker then runs from memory until there is room.
const (
	leaveDiskBelow = 1 << 20
	backOnDiskAt   = 16 << 20
	heldInMemory   = 8 << 20
	memoryFolder   = "/dev/shm"
)

// wantsMemory reports whether the disk is too full for the broker, or still refuses writes.
func (k *keeper) wantsMemory() bool {
	if k.refused = k.refused && !k.disk.writable(); k.refused {
		return true
	}
	var fs syscall.Statfs_t
	if syscall.Statfs(filepath.Dir(k.disk.dir), &fs) != nil || fs.Blocks == 0 {
		return false
	}
	free := fs.Bavail * uint64(fs.Bsize)
	return free < leaveDiskBelow || k.memory != "" && free < backOnDiskAt
}

// writable tells a disk that is read-only, failing or over quota from files that are damaged.
func (f *folder) writable() bool {
	probe := f.dir + ".probe"
	return errors.Join(os.MkdirAll(filepath.Dir(probe), 0o750), os.WriteFile(probe, make([]byte, pageSize), 0o600), syncPath(probe), os.Remove(probe)) == nil
}

func (k *keeper) startInMemory() error {
	// A fixed name, so that kills leave one folder and not one each. Mkdir
	// fails on a folder that is someone else's.
	memory := filepath.Join(memoryFolder, "rigfloor-broker-"+strconv.Itoa(os.Getuid())+"-"+strconv.Itoa(k.door.addr.Port))
	if err := errors.Join(os.RemoveAll(memory), os.Mkdir(memory, 0o700)); err != nil {
		return fmt.Errorf("the disk of %s is full or failing, and the embedded MQTT broker cannot use memory instead: %w", k.disk.dir, err)
	}
	k.memory = memory
	for _, s := range streamsIn(memory, heldInMemory) {
		if err := s.writeSettings(); err != nil {
			return err
		}
	}
	if err := k.serve(memory); err != nil {
		return err
	}
	k.log.Warn("the disk is full or failing, so the embedded broker runs from memory", zap.String("folder", k.disk.dir))
	return nil
}

func (k *keeper) freeMemory() {
	if k.memory != "" {
		_ = os.RemoveAll(k.memory) // the next use removes it too
		k.memory = ""
	}
}
