package monitor

import (
	"encoding/json"
	"errors"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

// Why an operation fails.
var (
	// ErrNoAsset means that the site has no such asset, or none of the right kind.
	ErrNoAsset = errors.New("no such asset")
	// ErrNotNow means that the asset's present state forbids an action.
	ErrNotNow = errors.New("refused")
)

// BadRequest marks the error of an operation that asks for what cannot be.
type BadRequest struct{ error }

// Refuse returns a BadRequest.
func Refuse(why phrase.Text) error { return BadRequest{why} }

func (b BadRequest) Unwrap() error { return b.error }

// Operation is something that people ask of one asset, or do to it, over HTTP.
type Operation struct {
	Path string // after the asset's name
	// Acts makes it a POST that someone signs, which is answered once it is on disk.
	Acts bool
	// Prepare reads a JSON body.
	Prepare func(body []byte) (Call, error)
}

// Call runs an operation on the goroutine that owns the watcher.
type Call func(w Watcher, now time.Time, by string) (Reply, error)

// Reply gives JSON. It is called on another goroutine, so it may take its time.
type Reply func() ([]byte, error)

// ReplyWith is the Reply for a value that is at hand.
func ReplyWith[T any](v T) Reply { return func() ([]byte, error) { return json.Marshal(v) } }

// View declares a question to a watcher of type W.
func View[W Watcher](path string, ask func(w W, now time.Time) Reply) Operation {
	op := Act(path, func(w W, now time.Time, _ string, _ struct{}) (Reply, error) { return ask(w, now), nil })
	op.Acts = false
	return op
}

// Act declares an operator's action on a watcher of type W.
func Act[W Watcher, Body any](path string, act func(w W, now time.Time, by string, body Body) (Reply, error)) Operation {
	return Operation{Path: path, Acts: true, Prepare: func(data []byte) (Call, error) {
		var body Body
		if len(data) > 0 {
			if err := json.Unmarshal(data, &body); err != nil {
				return nil, err
			}
		}
		return func(w Watcher, now time.Time, by string) (Reply, error) {
			if own, ok := w.(W); ok {
				return act(own, now, by, body)
			}
			return nil, ErrNoAsset
		}, nil
	}}
}

// Watcher returns the watcher of an asset.
func (m *Monitor) Watcher(k *Kind, name string) (Watcher, error) {
	for _, w := range m.watches {
		if w.Kind == k && w.Name == name {
			return w.watcher, nil
		}
	}
	return nil, phrase.Say("no_asset", "no {kind} is named {name}").
		With("kind", phrase.Restore(phrase.Term(k.Live.Kind.String()).Code(), k.Noun, nil)).With("name", phrase.Raw(language.Quote(name))).Under(ErrNoAsset)
}
