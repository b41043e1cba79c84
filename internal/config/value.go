package config

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"rigfloor/internal/config/yamltree"
)

// Value is a place in a file, whether or not anything is written there.
type Value struct {
	doc    *document
	parent *Value
	Node   *yamltree.Node // nil if absent
	Path   string
	file   string // empty for the document's own
	line   int
	// failed says that a fault was reported here or below, or that the key was
	// misspelt.
	failed bool
	// mute is set below a section that is absent or unreadable.
	mute bool
	// Private is set in sections that hold secrets. A slip can move a secret
	// to a neighbouring key, so none of their text is quoted.
	Private bool
	keys    map[string]*Value // once read as an object
	items   []*Value          // once read as a list
	names   []string          // of keys, in the order asked
	asked   Key
	// base holds a profile's keys, which stand in for those that this map lacks.
	base map[string]*Value
	// heir is set at and below such a key, to the place that took it.
	heir *Value
}

func (v *Value) child(path string, node *yamltree.Node, line int) *Value {
	return &Value{doc: v.doc, parent: v, Node: node, Path: path, file: v.file, line: line, mute: v.mute, Private: v.Private, heir: v.heir}
}

// Is says that what is written here has that shape.
func (v *Value) Is(k yamltree.Kind) bool { return v.Node != nil && v.Node.Kind == k }

// Given says that something is written here.
func (v *Value) Given() bool { return v.Node != nil && v.Node.Kind != yamltree.Null }

// OK says that the value is given and without fault.
func (v *Value) OK() bool { return v.Given() && !v.failed }

// Absent says that the value was left out, and not merely misspelt.
func (v *Value) Absent() bool { return !v.Given() && !v.failed }

func (v *Value) markFailed() {
	for ; v != nil; v = v.parent {
		v.failed = true
	}
}

func (v *Value) problem(format string, args ...any) Problem {
	return Problem{File: v.file, Line: v.line, Key: v.Path, Message: fmt.Sprintf(format, args...)}
}

// lineFor names v's line in a message about another value, which may be in another file.
func (v *Value) lineFor(other *Value) string {
	if v.file == other.file {
		return fmt.Sprintf("line %d", v.line)
	}
	return fmt.Sprintf("line %d of %s", v.line, cmp.Or(v.file, v.doc.name))
}

// Fail reports a fault here. The message should end in a cure.
func (v *Value) Fail(format string, args ...any) {
	if v.mute {
		return
	}
	v.markFailed()
	p := v.problem(format, args...)
	if v.heir != nil { // the profile is good alone, so the device's changes are to blame
		p.Message += fmt.Sprintf(" (with the changes of %s, on %s)", v.heir.Path, v.heir.lineFor(v))
	}
	v.doc.add(&v.doc.errs, p)
}

// Warn reports a doubt here, which does not stop the file from being used.
func (v *Value) Warn(format string, args ...any) {
	if !v.mute {
		v.doc.add(&v.doc.warnings, v.problem(format, args...))
	}
}

// Require reports a value that other settings make necessary.
func (v *Value) Require(cure string) {
	if v.Absent() {
		v.Fail("missing; %s", cure)
	}
}

// Forbid reports a value that other settings leave no use for.
func (v *Value) Forbid(why string) {
	if v.OK() {
		v.Fail("%s; remove it", why)
	}
}

// List returns the items of a list. A lone value counts as a list of one.
func (v *Value) List() []*Value {
	switch {
	case v.doc.listing:
		v.items = []*Value{v.child(v.Path+"[]", nil, 0)}
	case v.Is(yamltree.List):
		for i, node := range v.Node.Items {
			if v.doc.full() {
				v.markFailed()
				break
			}
			item := v.child(v.Path+"["+strconv.Itoa(i)+"]", node, node.Line)
			if item.Given() {
				v.items = append(v.items, item)
			} else {
				item.Fail("this item is empty; fill it in or remove its dash")
			}
		}
	case v.Given():
		v.items = []*Value{v.child(v.Path, v.Node, v.line)}
	}
	return v.items
}

// FilledList is List for a list that must not be empty.
func (v *Value) FilledList() []*Value {
	if v.Is(yamltree.List) && len(v.Node.Items) == 0 {
		v.Fail("the list is empty; add at least one item")
	}
	return v.List()
}

// Exclusive reports each given value after the first.
func Exclusive(values ...*Value) {
	var first *Value
	for _, v := range values {
		switch {
		case !v.Given():
		case first == nil:
			first = v
		default:
			v.Fail("cannot be used with %s (%s); keep one of them", first.Path, first.lineFor(v))
		}
	}
}

// Locate follows a path such as rods[1].length as far as the file goes.
func (v *Value) Locate(path string) *Value {
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		next := v.keys[yamltree.Fold(step)]
		if i, err := strconv.Atoi(step); err == nil && i < len(v.items) {
			next = v.items[i]
		}
		if next == nil || !v.Given() {
			break
		}
		v = next
	}
	return v
}

// Key returns a key that has been asked for.
func (v *Value) Key(name string) *Value { return v.keys[yamltree.Fold(name)] }

// Failed says that a fault was reported here or below, or that the key was misspelt.
func (v *Value) Failed() bool { return v.failed }

// Resolve finds a path that is written relative to v's file.
func (v *Value) Resolve(path string) string { return v.doc.resolve(path) }

// Full says that the file has as many problems as will be shown, so reading may stop.
func (v *Value) Full() bool { return v.doc.full() }

// Sound says that the file has no fault so far.
func (v *Value) Sound() bool { return len(v.doc.errs) == 0 }

// Warnings returns the file's warnings so far.
func (v *Value) Warnings() []Problem { return v.doc.sorted(v.doc.warnings) }

// WarnOfFile reports a doubt that belongs to no one line.
func (v *Value) WarnOfFile(message string) { v.doc.add(&v.doc.warnings, Problem{Message: message}) }

// FailAt reports a fault of the figure at a path, which the file may leave out.
func (v *Value) FailAt(path, message string) {
	v.doc.add(&v.doc.errs, Problem{Line: v.Locate(path).line, Key: path, Message: message})
}
