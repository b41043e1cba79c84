// Package output says what a destination is, and holds what all of them share:
// the queue that they follow, their status, and their conduct while the far end is down.
package output

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"reflect"
	"slices"

	"go.uber.org/zap"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// Destination is the checked settings of somewhere that data goes.
type Destination interface {
	Spec() Spec
	// Compared returns what a reload compares: the settings without their TLS, and the TLS.
	Compared() (Destination, *tls.Config)
	// Open returns a sender that does nothing until it is run. A site is first tried
	// by opening each without a Queue, so it must fail only by its settings.
	Open(Env) (Sender, error)
}

// Spec is what is known of a destination before it runs. It holds no secret.
type Spec struct {
	// Name is that of its cursor, its health and its _lost alarm.
	Name    string `json:"name"`
	To      string `json:"to"` // where it goes, in words
	Carries string `json:"carries"`
	// WhenLost is the action of the _lost alarm.
	WhenLost phrase.Text `json:"-"`
	// Follows asks for a cursor on the stored records of this class and above.
	Follows *record.Class `json:"-"`
	// Alerts marks one that tells people of alarms. It hears the board from the first
	// transition on, and in a reload it waits for nothing but the one that it replaces.
	Alerts bool `json:"-"`
}

// RecordsKept is the WhenLost of a destination that has a cursor.
var RecordsKept = phrase.Say("lost_action", "Check the network, the server and the login. Records are kept, and will be sent when it is back.")

// Env is what the daemon lends a destination.
type Env struct {
	Site  string
	Log   *zap.Logger
	Queue Queue // nil unless Spec.Follows is set
	Store *store.Store
	Coils *Coils
	// Operate acts on an alarm, and returns once that is on disk.
	Operate func(context.Context, board.Command) (board.AlarmResult, error)
	// LastEvent gives the id of an alarm's last transition, if that is known. Only an AlarmTaker may call it.
	LastEvent func(board.Key) string
	// Replaces is the sender of the same name that one which Alerts takes over from, if any.
	// It may still run during Open, and has ended before Run.
	Replaces Sender
	// BrokerURL and BrokerTLS reach the embedded broker, if the site has one.
	BrokerURL string
	BrokerTLS *tls.Config
}

// Sender is an opened destination.
type Sender interface {
	Takes() Takes
	// Run delivers until the context ends, and returns within three seconds of that.
	Run(context.Context)
	Status() Status
}

// Takes says what a sender wants of the present, past the store. Any field may
// be nil. All are called from one goroutine, which they must not block.
type Takes struct {
	// Live gets every sample.
	Live func(*record.Record)
	// Result gets every other record of an asset, such as a make-up, a stroke or a card.
	Result func(*record.Record)
	Alarms AlarmTaker
}

// AlarmTaker is told the state of every alarm before Run, and then each change.
type AlarmTaker interface {
	Alarm(*record.Record)
	// ForgetAlarm says that an alarm has left the site file.
	ForgetAlarm(board.Key)
}

// Same reports whether a reload may leave a running in place of b.
func Same(a, b Destination) bool {
	a, x := a.Compared()
	b, y := b.Compared()
	return reflect.DeepEqual(a, b) && sameTLS(x, y)
}

func sameTLS(a, b *tls.Config) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.ServerName == b.ServerName && a.RootCAs.Equal(b.RootCAs) &&
		slices.EqualFunc(a.Certificates, b.Certificates, func(x, y tls.Certificate) bool {
			return slices.EqualFunc(x.Certificate, y.Certificate, bytes.Equal)
		})
}

// EventOf reads an alarm record.
func EventOf(r *record.Record) notify.Event {
	a := board.AlarmOf(r)
	e := notify.Event{
		ID: a.ID, Time: r.Time, Name: a.Name, Alarm: a.Alarm, Active: a.Active, Value: a.Value, Limit: a.Limit,
		Unit: a.Unit, Message: a.Message, Action: a.Action, Cause: a.Event, By: a.By,
		MessageCode: a.MessageCode, MessageValues: a.MessageValues, ActionCode: a.ActionCode, ActionValues: a.ActionValues,
		Occurrences: a.Occurrences, OccurrenceID: a.OccurrenceID,
	}
	_ = e.State.UnmarshalText([]byte(a.State))       // an unknown one stays normal
	_ = e.Priority.UnmarshalText([]byte(a.Priority)) // an unknown one stays unset
	e.Priority = cmp.Or(e.Priority, alarms.Low)
	return e
}
