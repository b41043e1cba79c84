package web

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"time"

	"rigfloor/internal/web/api"
)

const (
	endingPrefix = "session_ended/"
	maxEndings   = 256
)

// ending is why a session ended. It is kept, since a reload starts the sessions afresh.
type ending struct {
	id     string
	Reason api.Ending `json:"reason"`
	Number int64      `json:"number"` // orders them whatever the clock does
}

// remember needs ss.mu.
func (ss *sessions) remember(id string, why api.Ending) {
	e := ending{id: id, Reason: why}
	if n := len(ss.endings); n > 0 {
		e.Number = ss.endings[n-1].Number + 1
	}
	if data, err := json.Marshal(e); err == nil {
		ss.kept.Put(endingPrefix+id, data)
	}
	for ss.endings = append(ss.endings, e); len(ss.endings) > maxEndings; ss.endings = ss.endings[1:] {
		ss.kept.Delete(endingPrefix + ss.endings[0].id)
	}
}

func (ss *sessions) restoreEndings() {
	for _, key := range ss.kept.Keys(endingPrefix) {
		e := ending{id: key[len(endingPrefix):]}
		if data, _ := ss.kept.Get(key); json.Unmarshal(data, &e) != nil {
			ss.kept.Delete(key)
			continue
		}
		ss.endings = append(ss.endings, e)
	}
	slices.SortFunc(ss.endings, func(a, b ending) int { return cmp.Compare(a.Number, b.Number) })
}

// whyEnded explains a request that no session admits. It is empty if the caller never had one here.
func (ss *sessions) whyEnded(r *http.Request, now time.Time) api.Ending {
	ss.mu.Lock()
	defer ss.mu.Unlock()
	token := ss.meantFor(r)
	if token == "" {
		return ""
	}
	id := digestOf(token)
	if slices.ContainsFunc(ss.all, func(s *session) bool { return s.id == id && !now.Before(s.expires) }) {
		return api.Expired
	}
	if i := slices.IndexFunc(ss.endings, func(e ending) bool { return e.id == id }); i >= 0 {
		return ss.endings[i].Reason
	}
	if len(ss.endings) >= maxEndings {
		return api.Forgotten
	}
	return api.Restarted
}
