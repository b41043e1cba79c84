package config

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"rigfloor/internal/config/yamltree"
	"rigfloor/internal/text/textfile"
)

const (
	maxFileSize = 1 << 20 // bytes
	maxProblems = 200
	maxRepeats  = 1000 // of problems, through aliases
)

// document is one file being read, and what was found wrong in it.
type document struct {
	fsys           fs.FS // nil for the disk
	name           string
	errs, warnings Problems
	seen           map[Problem]bool
	repeats        int
	listing        bool              // an empty file, read only to learn its keys
	included       map[inclusion]any // what each gave, of its type; nil for a bad file
}

func newDocument(fsys fs.FS, name string) *document {
	return &document{fsys: fsys, name: name, seen: map[Problem]bool{}, included: map[inclusion]any{}}
}

func (d *document) read(name string) (string, error) {
	if d.fsys == nil {
		return textfile.Read(name, maxFileSize)
	}
	return textfile.ReadFS(d.fsys, name, maxFileSize)
}

// resolve finds a path that is written relative to this file.
func (d *document) resolve(name string) string {
	switch {
	case filepath.IsAbs(name):
		return name
	case d.fsys != nil:
		return path.Join(path.Dir(d.name), name)
	}
	return filepath.Join(filepath.Dir(d.name), name)
}

func (d *document) add(list *Problems, p Problem) {
	p.File = cmp.Or(p.File, d.name)
	// A line that several aliases share is reported once.
	same := p
	same.Key = filepath.Ext("." + p.Key)
	if d.seen[same] {
		d.repeats++
	}
	if d.seen[same] || len(*list) > maxProblems {
		return
	}
	d.seen[same] = true
	*list = append(*list, p)
}

// full says that enough is reported, so the search for suggestions can stop.
func (d *document) full() bool {
	return len(d.errs) > maxProblems || len(d.errs) > 0 && d.repeats > maxRepeats
}

// sorted orders problems by line, with this file's first.
func (d *document) sorted(list Problems) Problems {
	rank := func(p Problem) string {
		if p.File == d.name {
			return ""
		}
		return p.File
	}
	slices.SortStableFunc(list, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Line, b.Line))
	})
	if len(list) > maxProblems {
		list[maxProblems] = Problem{File: d.name, Message: fmt.Sprintf("only the first %d problems are shown", maxProblems)}
	}
	return list
}

// Load reads a file of fsys, or of the disk if that is nil. Its errors are Problems.
func Load[T any](fsys fs.FS, name string, read func(root *Value) T) (none T, err error) {
	d := newDocument(fsys, name)
	text, err := d.read(name)
	if err != nil {
		return none, Problems{{File: name, Message: err.Error()}}
	}
	result := readText(d, text, read)
	if len(d.errs) > 0 {
		return none, d.sorted(d.errs)
	}
	return result, nil
}

// inclusion is a file, and the type that it is read into.
type inclusion struct {
	path string
	as   reflect.Type
}

// Include reads the file that v names, and reports its problems with those of
// v's own file. A file that many keys name is read once, and they share the result.
func Include[T any](v *Value, name string, read func(root *Value) T) (result T, ok bool) {
	if !v.OK() || v.Full() {
		return result, false
	}
	key := inclusion{v.Resolve(name), reflect.TypeFor[T]()}
	if _, done := v.doc.included[key]; !done {
		d := newDocument(v.doc.fsys, key.path)
		text, err := d.read(key.path)
		if err != nil {
			v.Fail("cannot read %s: %v", key.path, err)
			return result, false
		}
		if got := readText(d, text, read); len(d.errs) == 0 {
			v.doc.included[key] = got
			v.doc.adopt(&v.doc.warnings, d.sorted(d.warnings))
		} else {
			v.doc.included[key] = nil
			v.doc.adopt(&v.doc.errs, d.sorted(d.errs))
		}
	}
	result, ok = v.doc.included[key].(T)
	return result, ok
}

func (d *document) adopt(list *Problems, found Problems) {
	for _, p := range found {
		d.add(list, p)
	}
}

func readText[T any](d *document, text string, read func(*Value) T) (none T) {
	root, errs := yamltree.Parse(text)
	for _, e := range errs {
		d.add(&d.errs, Problem{Line: e.Line, Message: e.Message})
	}
	if errs == nil && root.Kind == yamltree.Null {
		d.add(&d.errs, Problem{Message: "the file holds no settings; start from an example in configs/"})
	}
	if len(d.errs) > 0 {
		return none
	}
	return read(&Value{doc: d, Node: root, line: 1})
}

// Problem is one fault or doubt in a file.
type Problem struct {
	File    string `json:"file"`
	Line    int    `json:"line,omitempty"`
	Key     string `json:"key,omitempty"`
	Message string `json:"message"`
}

func (p Problem) String() string {
	s := p.File
	if p.Line > 0 {
		s += fmt.Sprintf(":%d", p.Line)
	}
	if p.Key != "" {
		s += ": " + p.Key
	}
	return s + ": " + p.Message
}

// Problems is the error for a file that cannot be used. It lists every fault.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}
