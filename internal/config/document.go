package config

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"rigfloor/internal/config/yamltree"
	"rigfloor/internal/text/textfile"
)

const (
	maxFileSize = 1 << 20 // bytes
	maxProblems = 200
	maxRepeats  = 1000 // of problems, through aliases
)

// source finds files on disk, or in fsys if it is set.
type source struct{ fsys fs.FS }

func (s source) read(name string) (string, error) {
	if s.fsys == nil {
		return textfile.Read(name, maxFileSize)
	}
	return textfile.ReadFS(s.fsys, name, maxFileSize)
}

// document is one file being read, and what was found wrong in it.
type document struct {
	source
	name           string
	errs, warnings Problems
	seen           map[Problem]bool
	repeats        int
	// onKey, if set, is told each key that the loader knows.
	onKey func(keyInfo)
}

// keyInfo describes a key, for documents and schemas.
type keyInfo struct {
	path     string
	form     string // empty for a map or a list
	choices  []string
	required bool
}

// open parses a file. Its errors are Problems.
func (s source) open(name string) (*value, error) {
	text, err := s.read(name)
	if err != nil {
		return nil, Problems{{File: name, Message: err.Error()}}
	}
	return s.parse(name, text)
}

func (s source) parse(name, text string) (*value, error) {
	d := &document{source: s, name: name, seen: map[Problem]bool{}}
	root, errs := yamltree.Parse(text)
	for _, e := range errs {
		d.add(&d.errs, Problem{Line: e.Line, Message: e.Message})
	}
	if errs == nil && root.Kind == yamltree.Null {
		d.add(&d.errs, Problem{Message: "the file holds no settings; start from an example in configs/"})
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return &value{doc: d, node: root, line: 1}, nil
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

func (d *document) err() error {
	if len(d.errs) == 0 {
		return nil
	}
	return d.sorted(d.errs)
}
