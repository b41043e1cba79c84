package daemon

import (
	"encoding/json"
	"strings"

	"go.uber.org/zap"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// alarmPrefix starts the store's key for an alarm's state: alarm/<name>/<alarm>.
const alarmPrefix = "alarm/"

// journal keeps the alarm board in the store, and tells destinations its present state.
type journal struct{ *core }

// savedAlarm is an alarm's state in the store.
type savedAlarm struct {
	board.Saved
	EventID string `json:"event_id,omitempty"` // of its last transition
}

func (j journal) lastEvent(k board.Key) string { return j.eventIDs[k] }

func alarmKey(k board.Key) string { return alarmPrefix + k.Name + "/" + k.Alarm }

func (j journal) Load(k board.Key) (board.Saved, bool) {
	var s savedAlarm
	data, ok := j.store.Get(alarmKey(k))
	if !ok {
		return s.Saved, false
	}
	if err := json.Unmarshal(data, &s); err != nil {
		j.log.Warn("an alarm's saved state is unreadable, so it starts as normal", zap.String("alarm", alarmKey(k)), zap.Error(err))
		return board.Saved{}, false
	}
	j.eventIDs[k] = s.EventID
	return s.Saved, true
}

func (j journal) Present(r *record.Record) {
	for _, t := range j.takers {
		if t.Alarms != nil {
			t.Alarms.Alarm(r)
		}
	}
}

// Transition tells the takers before the store, so that a receiver knows each event that its cursor shows.
func (j journal) Transition(r *record.Record, s board.Saved) {
	k := board.Key{Name: r.Name, Alarm: r.Alarm}
	j.eventIDs[k] = r.ID
	j.Present(r)
	j.save(k, s, r)
	j.log.Info("alarm", zap.String("name", r.Name), zap.String("alarm", r.Alarm),
		zap.String("state", board.StateField.Of(r)), zap.String("message", board.MessageField.Of(r)))
	j.show(r)
}

func (j journal) Save(k board.Key, s board.Saved) { j.save(k, s) }

func (j journal) save(k board.Key, s board.Saved, with ...*record.Record) {
	data, err := json.Marshal(savedAlarm{s, j.eventIDs[k]})
	if err != nil {
		j.log.Error("an alarm's state cannot be saved", zap.String("alarm", alarmKey(k)), zap.Error(err))
		j.store.Append(with...)
		return
	}
	j.store.Put(alarmKey(k), data, with...)
}

func (j journal) Forget(k board.Key) {
	delete(j.eventIDs, k)
	j.store.Delete(alarmKey(k))
	for _, t := range j.takers {
		if t.Alarms != nil {
			t.Alarms.ForgetAlarm(k)
		}
	}
}

// prune forgets the alarms that were removed while the daemon was stopped.
func (j journal) prune() {
	for _, key := range j.store.Keys(alarmPrefix) {
		name, alarm, _ := strings.Cut(strings.TrimPrefix(key, alarmPrefix), "/")
		if k := (board.Key{Name: name, Alarm: alarm}); !j.board.Has(k) {
			j.Forget(k)
		}
	}
}
