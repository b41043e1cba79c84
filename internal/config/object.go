package config

import (
	"regexp"
	"slices"
	"strings"

	"rigfloor/internal/config/yamltree"
)

// Object is a map whose keys are being asked for.
type Object struct {
	*Value
	entries []yamltree.Entry
	needed  []neededKey
}

type neededKey struct {
	*Value
	cure string
}

// Object starts reading v as a map.
func (v *Value) Object() *Object {
	o := &Object{Value: v}
	v.keys, v.names = map[string]*Value{}, nil
	switch {
	case v.Is(yamltree.Map):
		o.entries = JoinNumbers(v.Node.Entries)
	case v.Given():
		v.Fail("expected `key: value` settings here; check the indentation, and that a space follows each colon")
	}
	return o
}

// JoinNumbers mends numbers such as 15,000 that YAML cut at the comma because
// they stand inside braces.
func JoinNumbers(entries []yamltree.Entry) []yamltree.Entry {
	var joined []yamltree.Entry
	for _, e := range entries {
		last := len(joined) - 1
		if last < 0 || !joined[last].Value.Comma || !e.Bare || e.Key == "" || e.Key[0] < '0' || e.Key[0] > '9' {
			joined = append(joined, e)
			continue
		}
		node := *joined[last].Value
		node.Text += "," + e.Key
		joined[last].Value = &node
	}
	return joined
}

func (o *Object) pathOf(key string) string {
	if o.Path == "" {
		return key
	}
	return o.Path + "." + key
}

func (o *Object) ask(name string, info Key) *Value {
	v := o.child(o.pathOf(name), nil, o.line)
	if !o.Is(yamltree.Map) {
		v.mute, v.failed = true, o.failed
	}
	for _, e := range o.entries {
		switch {
		case yamltree.Fold(e.Key) != yamltree.Fold(name):
		case v.Node == nil:
			v.Node, v.line = e.Value, e.Line
		default:
			o.child(v.Path, nil, e.Line).Fail("already set on line %d; keep one, or start a new list item with a dash", v.line)
		}
	}
	if shared := o.base[name]; v.Node == nil && shared != nil && shared.Node != nil {
		v.inherit(shared)
	}
	o.keys[yamltree.Fold(name)] = v
	o.names = append(o.names, name)
	v.asked = info
	v.asked.Name = name
	return v
}

// Section asks for an optional map or list.
func (o *Object) Section(name string) *Value { return o.ask(name, Key{}) }

// Later asks for a key whose reading depends on others.
func (o *Object) Later(name, form string) *Value { return o.ask(name, Key{Form: form}) }

// NeedSection asks for a map or list that must be there.
func (o *Object) NeedSection(name, cure string) *Value {
	v := o.ask(name, Key{Required: true})
	o.needed = append(o.needed, neededKey{v, cure})
	return v
}

// Get reads an optional key into dst, which keeps its value if the key is
// absent or wrong.
func Get[T any](o *Object, name string, k Kind[T], dst *T) *Value {
	return Read(o.ask(name, Key{Form: k.Form, Choices: k.Choices}), k, dst)
}

// Need is Get for a key that must be there.
func Need[T any](o *Object, name string, k Kind[T], dst *T) *Value {
	v := o.ask(name, Key{Form: k.Form, Choices: k.Choices, Required: true})
	o.needed = append(o.needed, neededKey{v, "give " + k.Form})
	return Read(v, k, dst)
}

// Close reports the keys that nobody asked for, then those that are missing.
func (o *Object) Close() {
	for _, e := range o.entries {
		if o.keys[yamltree.Fold(e.Key)] == nil {
			o.unknown(e)
		}
	}
	for _, n := range o.needed {
		n.Require(n.cure)
	}
}

var plainKey = regexp.MustCompile(`^[A-Za-z_ -]{1,32}$`)

func (o *Object) unknown(e yamltree.Entry) {
	if o.doc.full() {
		return
	}
	key, _, unspaced := strings.Cut(e.Key, ":")
	at := o.child(o.pathOf(Shorten(key)), nil, e.Line)
	if o.Private && (e.Bare || !plainKey.MatchString(key)) {
		at.Path = o.Path
	}
	unused := slices.DeleteFunc(slices.Clone(o.names), func(name string) bool { return o.keys[yamltree.Fold(name)].Node != nil })
	meant := nearestKey(key, unused)
	if meant != "" {
		o.keys[yamltree.Fold(meant)].failed = true
	} else {
		meant = nearest(key, o.names)
	}
	switch {
	case unspaced:
		at.Fail("put a space after the colon")
	case e.Bare:
		at.Fail("expected `key: value`; put a value that holds a comma in quotes")
	case meant != "":
		at.Fail("unknown key; did you mean %q?", meant)
	case e.Value.Anchored && o.parent == nil && strings.HasPrefix(key, "x-"):
		// A place to keep settings that several aliases share.
	default:
		at.Fail("unknown key; the keys here are %s", strings.Join(o.names, ", "))
	}
}
