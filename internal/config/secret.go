package config

import "errors"

// Secret is a password or token. It prints as a mask in every format.
type Secret string

const mask = "[secret]"

// Reveal returns the secret itself.
func (s Secret) Reveal() string { return string(s) }

func (Secret) String() string { return mask }

// GoString masks the secret from %#v.
func (Secret) GoString() string { return mask }

// MarshalText masks the secret from JSON and structured logs.
func (Secret) MarshalText() ([]byte, error) { return []byte(mask), nil }

// Unquoted keeps a kind's text out of its errors, as a private section needs.
func Unquoted[T any](k Kind[T]) Kind[T] {
	parse := k.Parse
	k.Parse = func(s string) (T, error) {
		x, err := parse(s)
		if err != nil {
			err = errors.New("give " + k.Form)
		}
		return x, err
	}
	return k
}
