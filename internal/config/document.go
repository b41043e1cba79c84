package config

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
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
	included       map[string]parsed // by path
}

func newDocument(fsys fs.FS, name string) *document {
	return &document{fsys: fsys, name: name, seen: map[Problem]bool{}, included: map[string]parsed{}}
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

// parsed is a file's tree, or its faults of syntax.
type parsed struct {
	root *yamltree.Node
	errs []yamltree.Error
}

func parse(text string) (p parsed) {
	p.root, p.errs = yamltree.Parse(text)
	return p
}

// Load reads a file of fsys, or of the disk if that is nil. Its errors are Problems.
func Load[T any](fsys fs.FS, name string, read func(root *Value) T) (none T, err error) {
	d := newDocument(fsys, name)
	text, err := d.read(name)
	if err != nil {
		return none, Problems{{File: name, Message: err.Error()}}
	}
	result := readTree(d, parse(text), read)
	if len(d.errs) > 0 {
		return none, d.sorted(d.errs)
	}
	return result, nil
}

// Include reads the file that v names, and reports its problems with those of
// v's own file. A file that many keys name is parsed once.
func Include[T any](v *Value, name string, read func(root *Value) T) (none T, ok bool) {
	if !v.OK() || v.Full() {
		return none, false
	}
	path := v.Resolve(name)
	if _, done := v.doc.included[path]; !done {
		_, text, ok := v.readNamed(name)
		if !ok {
			return none, false
		}
		v.doc.included[path] = parse(text)
	}
	d := newDocument(v.doc.fsys, path)
	result := readTree(d, v.doc.included[path], read)
	for _, p := range d.sorted(d.errs) {
		v.doc.add(&v.doc.errs, p)
	}
	if len(d.errs) > 0 {
		return none, false
	}
	for _, p := range d.sorted(d.warnings) {
		v.doc.add(&v.doc.warnings, p)
	}
	return result, true
}

func readTree[T any](d *document, p parsed, read func(*Value) T) (none T) {
	for _, e := range p.errs {
		d.add(&d.errs, Problem{Line: e.Line, Message: e.Message})
	}
	if p.errs == nil && p.root.Kind == yamltree.Null {
		d.add(&d.errs, Problem{Message: "the file holds no settings; start from an example in configs/"})
	}
	if len(d.errs) > 0 {
		return none
	}
	return read(&Value{doc: d, Node: p.root, line: 1})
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
