package notify

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// keyPrefix starts the store's keys for a receiver's memory. notify/<receiver> says
// that it is known, and notify/<receiver>/<name>/<alarm> holds one active alarm.
const keyPrefix = "notify/"

// Keeper holds the receivers' memories. The store is one. None of its calls may wait for a disk.
type Keeper interface {
	record.Keeper
	Delete(key string)
	Keys(prefix string) []string
}

// kept is one receiver's memory in the store. Each alarm has a key of its own,
// so that a change costs the same however many stand.
type kept struct {
	Keeper
	key string
}

// reworded returns an event with the texts of another. They are most of its bytes, and the board keeps them already.
func reworded(e, from notify.Event) notify.Event {
	e.Message, e.MessageCode, e.MessageValues = from.Message, from.MessageCode, from.MessageValues
	e.Action, e.ActionCode, e.ActionValues = from.Action, from.ActionCode, from.ActionValues
	return e
}

// load returns what can be read of the memory, and whether the receiver is known.
func (k kept) load(present map[board.Key]state) (memory notify.Memory, known bool, err error) {
	whole, known := k.Get(k.key)
	if known { // an older release kept every alarm here
		err = json.Unmarshal(whole, &memory)
		if len(memory) > 0 {
			err = errors.Join(err, k.save(memory, nil))
			k.commit()
		}
	}
	memory = notify.Memory{}
	for _, key := range k.Keys(k.key + "/") {
		data, _ := k.Get(key)
		if damage := json.Unmarshal(data, &memory); damage != nil {
			k.Delete(key)
			err = damage
		}
	}
	for alarm, s := range memory {
		if now, exists := present[keyOf(s.Event)]; exists {
			s.Event = reworded(s.Event, now.event())
			memory[alarm] = s
		}
	}
	return memory, known, err
}

func (k kept) save(set notify.Memory, removed []string) (err error) {
	for alarm, s := range set {
		s.Event = reworded(s.Event, notify.Event{})
		if data, fault := json.Marshal(notify.Memory{alarm: s}); fault != nil {
			err = fault
		} else {
			k.PutLazy(k.key+"/"+alarm, data)
		}
	}
	for _, alarm := range removed {
		k.Delete(k.key + "/" + alarm)
	}
	return err
}

// commit marks the receiver as known, and has the store write at once all that it holds.
func (k kept) commit() { k.Put(k.key, []byte("{}")) }

// ForgetOthers drops the memory of the receivers that have left the site file,
// so that one which comes back is not sent all that it missed.
func ForgetOthers(keeper Keeper, staying []Settings) {
	for _, key := range keeper.Keys(keyPrefix) {
		name, _, _ := strings.Cut(strings.TrimPrefix(key, keyPrefix), "/")
		if !slices.ContainsFunc(staying, func(r Settings) bool { return r.Name == name }) {
			keeper.Delete(key)
		}
	}
}
