// Package yamltree turns YAML into a tree of text with line numbers. Aliases
// and merge keys are resolved, and scalars are left as written, so that YAML's
// guesses (010 is eight, no is false) never apply.
package yamltree

import (
	"fmt"
	"strings"

	"github.com/goccy/go-yaml/ast"
)

// Limits, far above real use.
const (
	maxDepth = 32
	maxNodes = 200_000 // counted with aliases expanded
	maxKeys  = 1000    // in one map
)

// Kind is the shape of a node.
type Kind uint8

// Kinds.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is one value. Aliases share their anchor's node.
type Node struct {
	Kind    Kind
	Line    int
	Text    string
	Items   []*Node
	Entries []Entry
	// Anchored says that the node has an anchor.
	Anchored bool
	// Comma says that the scalar stood directly before a comma and a digit,
	// inside braces or brackets, as the 4 of "4,5 ft" does.
	Comma bool
	size  int
}

// Entry is one key of a map.
type Entry struct {
	Key   string
	Line  int
	Value *Node
	// Bare says that no colon followed the key.
	Bare bool
}

// Error is a fault that keeps a file from being read. It quotes nothing from
// the file, since any line may hold a secret.
type Error struct {
	Line    int
	Message string
}

// Fold gives the form in which keys and choices are compared.
func Fold(key string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == ' ' {
			return '_'
		}
		return r
	}, strings.ToLower(strings.TrimSpace(key)))
}

type builder struct {
	anchors map[string]*Node
	commas  map[int]bool // by the offset of the scalar before the comma
	errs    []Error
	stopped bool
}

func (b *builder) fail(line int, message string) {
	if !b.stopped {
		b.errs = append(b.errs, Error{line, message})
	}
}

func (b *builder) stop(line int, message string) {
	b.fail(line, message)
	b.stopped = true
}

func lineOf(n ast.Node) int {
	if tk := n.GetToken(); tk != nil && tk.Position != nil {
		return tk.Position.Line
	}
	return 0
}

func (b *builder) build(src ast.Node, depth int) *Node {
	n := &Node{size: 1}
	if src == nil || b.stopped {
		return n
	}
	n.Line = lineOf(src)
	if depth > maxDepth {
		b.stop(n.Line, tooDeep)
		return n
	}
	switch src := src.(type) {
	case *ast.NullNode, *ast.CommentGroupNode:
	case *ast.AnchorNode:
		n = b.build(src.Value, depth)
		n.Anchored = true
		b.anchors[src.Name.GetToken().Value] = n
	case *ast.AliasNode:
		if anchor, ok := b.anchors[src.Value.GetToken().Value]; ok {
			return anchor
		}
		b.fail(n.Line, "this *alias has no &anchor of its name above it; if it is text that starts with *, put it in quotes")
	case *ast.TagNode:
		if src.Start.Value == "!!str" {
			return b.build(src.Value, depth)
		}
		b.fail(n.Line, "YAML tags are not supported; if this is text that starts with !, put it in quotes")
	case *ast.SequenceNode:
		n.Kind = List
		for _, item := range src.Values {
			child := b.build(item, depth+1)
			n.Items = append(n.Items, child)
			b.grow(n, child)
		}
	case *ast.MappingNode:
		b.buildMap(n, src.Values, depth)
	case *ast.MappingValueNode:
		b.buildMap(n, []*ast.MappingValueNode{src}, depth)
	case *ast.LiteralNode:
		n.Kind, n.Text = Scalar, src.Value.Value
	case ast.ScalarNode:
		tk := src.GetToken()
		n.Kind, n.Text, n.Comma = Scalar, tk.Value, b.commas[tk.Position.Offset]
	default:
		b.fail(n.Line, "this form of YAML is not supported; write `key: value`")
	}
	return n
}

func (b *builder) grow(n, child *Node) {
	if n.size += child.size + len(child.Text)/64; n.size > maxNodes {
		b.stop(n.Line, fmt.Sprintf("the file holds more than %d values, with any aliases expanded; remove some", maxNodes))
		n.size = 1
	}
}

func (b *builder) buildMap(n *Node, pairs []*ast.MappingValueNode, depth int) {
	n.Kind = Map
	var merged []*Node
	for _, pair := range pairs {
		if pair.Key.IsMergeKey() {
			from := b.build(pair.Value, depth+1)
			b.grow(n, from)
			if from.Kind == List {
				merged = append(merged, from.Items...)
			} else {
				merged = append(merged, from)
			}
			continue
		}
		key, child := b.build(pair.Key, depth+1), b.build(pair.Value, depth+1)
		bare := child.Kind == Null && (pair.Start == nil || pair.Start.Value != ":")
		n.Entries = append(n.Entries, Entry{Key: key.Text, Line: lineOf(pair.Key), Value: child, Bare: bare})
		b.grow(n, child)
	}
	if len(merged) > 0 && !b.stopped {
		b.merge(n, merged)
	}
	if len(n.Entries) > maxKeys {
		b.stop(n.Line, tooWide)
	}
}

// merge adds the keys that n lacks. Earlier sources win.
func (b *builder) merge(n *Node, sources []*Node) {
	has := map[string]bool{}
	for _, e := range n.Entries {
		has[Fold(e.Key)] = true
	}
	for _, from := range sources {
		if from.Kind != Map && from.Kind != Null {
			b.fail(n.Line, "`<<` merges maps only; give it the *alias of a map")
		}
		// Keys that one source repeats are kept, for the reader to report.
		own := len(n.Entries)
		for _, e := range from.Entries {
			if !has[Fold(e.Key)] {
				n.Entries = append(n.Entries, e)
			}
		}
		for _, e := range n.Entries[own:] {
			has[Fold(e.Key)] = true
		}
	}
}
