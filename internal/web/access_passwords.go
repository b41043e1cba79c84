package web

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"maps"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/web/password"
)

const (
	maxAttempts = 5 // in attemptSpan, from one address
	attemptSpan = time.Minute
	maxSources  = 1024
	hashWait    = 10 * time.Second
)

// passwords checks logins, at a bounded cost in processor time and memory.
type passwords struct {
	users   []User
	log     *zap.Logger
	matches func(hash, password string) bool
	key     []byte
	hashing chan struct{} // one at a time, so that measuring keeps a core

	mu sync.Mutex
	// proven holds a keyed digest of each user's password once it has matched.
	proven   map[string][]byte
	attempts map[netip.Addr]*attempts
}

type attempts struct {
	count int
	since time.Time
}

func newPasswords(users []User, log *zap.Logger) *passwords {
	return &passwords{
		users: users, log: log, matches: password.Matches, key: []byte(rand.Text()), hashing: make(chan struct{}, 1),
		proven: map[string][]byte{}, attempts: map[netip.Addr]*attempts{},
	}
}

func (p *passwords) check(r *http.Request, name, secret string) (User, *denial) {
	i := slices.IndexFunc(p.users, func(u User) bool { return strings.EqualFold(u.Name, strings.TrimSpace(name)) })
	user := p.users[max(i, 0)]
	if i < 0 {
		user = User{Hash: user.Hash} // an unknown name takes as long to refuse
	}
	mac := hmac.New(sha256.New, p.key)
	mac.Write([]byte(secret))
	digest := mac.Sum(nil)

	charged, denied := p.admit(sourceOf(r), user.Name, digest)
	if denied != nil {
		return User{}, denied
	}
	if charged == nil {
		return user, nil
	}
	select {
	case p.hashing <- struct{}{}:
		defer func() { <-p.hashing }()
	case <-time.After(hashWait):
		return User{}, tooBusy
	}
	if !p.matches(user.Hash.Reveal(), secret) || i < 0 {
		// An unknown name stays out of the log: it may be a password in the wrong box.
		p.log.Warn("login refused", zap.String("user", user.Name), zap.String("from", r.RemoteAddr))
		return User{}, wrongLogin
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.proven[user.Name] = digest
	charged.count--
	return user, nil
}

// admit returns nothing for a password that is already proven. Any other is
// charged before it is hashed, so that guesses sent together gain nothing.
func (p *passwords) admit(source netip.Addr, user string, digest []byte) (*attempts, *denial) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	maps.DeleteFunc(p.attempts, func(_ netip.Addr, a *attempts) bool { return now.Sub(a.since) >= attemptSpan })
	if p.attempts[source] == nil && len(p.attempts) >= maxSources {
		source = netip.Addr{} // the rest share one allowance
	}
	a := p.attempts[source]
	switch {
	case a != nil && a.count >= maxAttempts:
		return nil, tooMany
	case hmac.Equal(p.proven[user], digest):
		return nil, nil
	case a == nil:
		a = &attempts{since: now}
		p.attempts[source] = a
	}
	a.count++
	return a, nil
}

// sourceOf counts an IPv6 network as one address, since one host may hold all of it.
func sourceOf(r *http.Request) netip.Addr {
	from, _ := netip.ParseAddrPort(r.RemoteAddr)
	ip := from.Addr().Unmap()
	if ip.Is6() {
		return netip.PrefixFrom(ip, 64).Masked().Addr()
	}
	return ip
}
