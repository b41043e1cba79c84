package broker

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"rigfloor/internal/store"
)

// ledger says what the broker's files held when they were last synced. Files
// cannot show by themselves that they were emptied or removed.
type ledger struct {
	// Closed says that the files have not been written since.
	Closed bool
	// Sent is the publisher's position. What came after it may not be on disk.
	Sent        store.Position
	Subscribers sessions
	Streams     map[string]streamLedger
}

type streamLedger struct {
	Last   uint64 // sequence
	Blocks []blockLedger
	// Settled is the sequence up to which each consumer is owed nothing.
	Settled map[string]uint64 `json:",omitempty"`
}

type blockLedger struct {
	block
	// Since is a position before every record that the block still holds.
	Since store.Position
}

// noteBlocks syncs the blocks that have changed since an earlier ledger, and lists them all.
func (l ledger) noteBlocks(s stream) (noted []blockLedger, err error) {
	blocks, err := s.blocks()
	if err != nil {
		return nil, err
	}
	earlier, added := l.Streams[s.config.Name].Blocks, false
	for _, b := range blocks {
		was := blockLedger{Since: l.Sent}
		if i := slices.IndexFunc(earlier, func(e blockLedger) bool { return e.Number == b.Number }); i >= 0 {
			was = earlier[i]
		}
		if was.block != b {
			if err := syncPath(s.blockPath(b.Number)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
		}
		noted, added = append(noted, blockLedger{b, was.Since}), added || was.Number != b.Number
	}
	if added {
		err = syncPath(s.messages())
	}
	return noted, err
}

// readLedger returns nil if there is none, as in a folder of the first release.
func readLedger(path string) (*ledger, error) {
	raw, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var l ledger
	if body, _, _ := bytes.Cut(raw, []byte("\n")); !bytes.Equal(raw, withChecksum(body)) || json.Unmarshal(body, &l) != nil {
		return nil, fmt.Errorf("%s has changed", path)
	}
	return &l, nil
}

func (l ledger) write(path string) error {
	var body bytes.Buffer
	e := json.NewEncoder(&body)
	e.SetEscapeHTML(false) // so that sessions come back byte for byte
	if err := e.Encode(l); err != nil {
		return err
	}
	return replaceFile(path, withChecksum(bytes.TrimSpace(body.Bytes())))
}

func withChecksum(body []byte) []byte {
	return fmt.Appendf(nil, "%s\n%08x\n", body, crc32.ChecksumIEEE(body))
}

// replaceFile leaves the old content or the new, whenever the power fails.
func replaceFile(path string, content []byte) error {
	next := path + ".tmp"
	if err := os.WriteFile(next, content, 0o600); err != nil {
		return err
	}
	if err := syncPath(next); err != nil {
		return err
	}
	if err := os.Rename(next, path); err != nil {
		return err
	}
	return syncPath(filepath.Dir(path))
}

func syncPath(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
