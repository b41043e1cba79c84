package web

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/web/api"
)

const (
	sessionPrefix = "session/"
	syncWait      = 2 * time.Second
)

// Keeper holds sessions across a restart. The store is one.
type Keeper interface {
	Keys(prefix string) []string
	Get(key string) ([]byte, bool)
	Put(key string, value []byte, with ...*record.Record)
	Delete(key string)
	Sync(ctx context.Context) error
}

// keptSession holds nothing that opens a session or tests a guessed password.
type keptSession struct {
	User string `json:"user"`
	// Password is a digest of the salted hash, to tell that it has changed.
	Password string    `json:"password"`
	Expires  time.Time `json:"expires"`
}

func digestOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

func (ss *sessions) keep(s *session) {
	if data, err := json.Marshal(keptSession{s.user.Name, digestOf(s.user.Hash.Reveal()), s.expires}); err == nil {
		ss.kept.Put(sessionPrefix+s.id, data)
	}
}

// restore reopens the kept sessions that cfg still allows, and forgets the
// rest, so that putting an old password back revives none.
func (ss *sessions) restore(cfg Settings, now time.Time) {
	ss.restoreEndings()
	for _, key := range ss.kept.Keys(sessionPrefix) {
		var k keptSession
		data, _ := ss.kept.Get(key)
		err := json.Unmarshal(data, &k)
		i := slices.IndexFunc(cfg.Users, func(u User) bool {
			return u.Name == k.User && digestOf(u.Hash.Reveal()) == k.Password
		})
		id, expired := key[len(sessionPrefix):], !now.Before(k.Expires)
		if err != nil || i < 0 || expired {
			ss.kept.Delete(key)
			if err == nil && expired {
				ss.remember(id, api.Expired)
			} else if err == nil {
				ss.remember(id, api.UserChanged)
			}
			continue
		}
		s := newSession(id, cfg.Users[i], k.Expires)
		// The setting may have shrunk, or the box have started with its clock behind.
		if latest := now.Add(cfg.Session); s.expires.After(latest) {
			s.expires = latest
		}
		ss.all = append(ss.all, s)
	}
	slices.SortStableFunc(ss.all, func(a, b *session) int { return a.expires.Compare(b.expires) })
}

// sync waits for the disk, so that a power cut undoes no login or logout.
func (ss *sessions) sync(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, syncWait)
	defer cancel()
	return ss.kept.Sync(ctx)
}
