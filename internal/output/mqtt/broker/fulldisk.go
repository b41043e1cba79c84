package broker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/output"
)

// On a full disk nats-server refuses every client and does not recover, which
// would silence alarms. The broker then runs from memory until there is room.
const (
	leaveDiskBelow = 1 << 20
	backOnDiskAt   = 16 << 20
	heldInMemory   = 8 << 20
	memoryFolder   = "/dev/shm"
)

// keeper decides where a broker's state lives, and restarts the broker there.
type keeper struct {
	door   Door
	dir    string
	log    *zap.Logger
	memory string // the folder in use instead of dir, if any
}

// wantsMemory reports whether the disk is too full for the broker.
func (k *keeper) wantsMemory() bool {
	var fs syscall.Statfs_t
	if syscall.Statfs(filepath.Dir(k.dir), &fs) != nil || fs.Blocks == 0 {
		return false
	}
	free := fs.Bavail * uint64(fs.Bsize)
	return free < leaveDiskBelow || k.memory != "" && free < backOnDiskAt
}

func (k *keeper) start() (*Broker, error) {
	full, wasFull := k.wantsMemory(), k.memory != ""
	k.freeMemory()
	if !full {
		b, err := startOnDisk(k.door, k.dir, k.log)
		if err == nil && wasFull {
			k.log.Info("the embedded broker is back on disk")
		}
		return b, err
	}
	// A fixed name, so that kills leave one folder and not one each. Mkdir
	// fails on a folder that is someone else's.
	memory := filepath.Join(memoryFolder, "rigfloor-broker-"+strconv.Itoa(os.Getuid())+"-"+strconv.Itoa(k.door.addr.Port))
	if err := errors.Join(os.RemoveAll(memory), os.Mkdir(memory, 0o700)); err != nil {
		return nil, fmt.Errorf("the disk of %s is full, and the embedded MQTT broker cannot use memory instead: %w", k.dir, err)
	}
	k.memory = memory
	k.log.Warn("the disk is full, so the embedded broker runs from memory", zap.String("folder", k.dir))
	return start(k.door, memory, heldInMemory, k.log)
}

func (k *keeper) freeMemory() {
	if k.memory != "" {
		_ = os.RemoveAll(k.memory) // the next use removes it too
		k.memory = ""
	}
}

// keep replaces b's server whenever it is missing, broken or in the wrong
// place, until ctx ends.
func (k *keeper) keep(ctx context.Context, b *Broker) {
	faults := output.NewTracker(k.log)
	for output.Sleep(ctx, time.Second); ctx.Err() == nil; output.Sleep(ctx, time.Second) {
		if b.server != nil && b.server.JetStreamEnabled() && k.wantsMemory() == (k.memory != "") {
			continue
		}
		b.shutDown()
		next, err := k.start()
		if err != nil {
			faults.Warn("the embedded broker is down", err)
			continue
		}
		b.server = next.server
	}
}
