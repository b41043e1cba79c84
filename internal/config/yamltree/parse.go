package yamltree

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

const (
	maxLine  = 16 << 10 // bytes
	maxEmpty = 1000
	maxMarks = 80_000 // a channel takes about 15
)

var (
	tooDeep = fmt.Sprintf("values are nested more than %d deep; check the brackets and indentation", maxDepth)
	tooWide = fmt.Sprintf("a map has more than %d keys; remove some", maxKeys)
)

// Parse reads one YAML document. An empty one gives a Null node. Repeated keys
// are kept, for the reader to report along with every other fault.
func Parse(text string) (root *Node, errs []Error) {
	// A fault of the YAML library on odd input must not end the program.
	defer func() {
		if recover() != nil {
			root, errs = nil, []Error{{0, "this is not valid YAML; check the brackets, quotes and indentation"}}
		}
	}()
	if err := checkSize(text); err != nil {
		return nil, []Error{*err}
	}
	text, errs = cleanLines(text)
	if errs != nil {
		return nil, errs
	}
	tokens := lexer.Tokenize(text)
	if err := cmp.Or(checkShape(tokens), checkEmpty(tokens)); err != nil {
		return nil, []Error{*err}
	}
	b := builder{anchors: map[string]*Node{}, commas: splitNumbers(tokens)}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, []Error{syntaxError(err)}
	}
	root = &Node{}
	for _, doc := range file.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); directive {
			continue
		}
		switch n := b.build(doc.Body, 0); {
		case n.Kind == Null:
		case root.Kind == Null:
			root = n
		default:
			b.stop(n.Line, "a second YAML document starts here; remove the `---` above it")
		}
	}
	if b.errs != nil {
		return nil, b.errs
	}
	return root, nil
}

// checkSize bounds the number of tokens without lexing, which takes seconds
// for a megabyte of them. Every token begins or ends at one of these marks.
func checkSize(text string) *Error {
	marks, number := 0, 0
	for line := range strings.Lines(text) {
		number++
		marks += 1 + strings.Count(line, "- ") + strings.Count(line, "-\t")
		for _, c := range line {
			if strings.ContainsRune(`,:[]{}"'&*!?|>`, c) {
				marks++
			}
		}
		if marks > maxMarks {
			return &Error{number, fmt.Sprintf("the file is too large: it holds more than %d lines and punctuation marks; split the site in two", maxMarks)}
		}
	}
	return nil
}

// pastedKey matches a key with a no-break space after it, as web pages give.
var pastedKey = regexp.MustCompile(`^([ -]*[\w-]+:)\x{a0}`)

// cleanLines refuses indentation that YAML would misread, and drops trailing
// blanks, which shift the library's line count.
func cleanLines(text string) (string, []Error) {
	var errs []Error
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		line = strings.TrimRightFunc(line, unicode.IsSpace)
		body := strings.TrimLeftFunc(line, unicode.IsSpace)
		indent := line[:len(line)-len(body)]
		switch {
		case len(line) > maxLine:
			errs = append(errs, Error{i + 1, fmt.Sprintf("the line is longer than %d KiB; split it", maxLine>>10)})
		case strings.HasPrefix(body, "#"):
			line = strings.Repeat(" ", len(indent)) + body
		case strings.Contains(indent, "\t"):
			errs = append(errs, Error{i + 1, "the line is indented with a tab; YAML needs spaces"})
		case strings.Trim(indent, " ") != "":
			errs = append(errs, Error{i + 1, "the line is indented with no-break spaces, as when pasted from a web page; retype them as plain spaces"})
		}
		if strings.Contains(line, ":\u00a0") {
			line = pastedKey.ReplaceAllString(line, "$1 ")
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n"), errs
}

// checkShape applies the limits before the parser runs, as its time and memory
// grow with the square of both depth and width.
func checkShape(tokens token.Tokens) *Error {
	type level struct{ column, keys int }
	var open []level
	flow := 0
	for _, tk := range tokens {
		switch tk.Type {
		case token.SequenceStartType, token.MappingStartType:
			flow++
		case token.SequenceEndType, token.MappingEndType:
			flow = max(flow-1, 0)
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			column, keys := tk.Position.Column, 0
			if tk.Type == token.MappingValueType {
				if flow > 0 || tk.Prev == nil {
					continue
				}
				column, keys = tk.Prev.Position.Column, 1
			}
			for len(open) > 0 && open[len(open)-1].column >= column {
				if last := open[len(open)-1]; last.column == column {
					keys += last.keys
				}
				open = open[:len(open)-1]
			}
			if open = append(open, level{column, keys}); keys > maxKeys {
				return &Error{tk.Position.Line, tooWide}
			}
		}
		if flow+len(open) > maxDepth {
			return &Error{tk.Position.Line, tooDeep}
		}
	}
	return nil
}

// checkEmpty limits empty values, as the parser moves all later tokens for each.
func checkEmpty(tokens token.Tokens) *Error {
	tokens = slices.DeleteFunc(slices.Clone(tokens), func(tk *token.Token) bool { return tk.Type == token.CommentType })
	empty := 0
	var open []token.Type // brackets and braces
	for i := 0; i < len(tokens)-1; i++ {
		prev, tk, next := tokens[max(i-1, 0)], tokens[i], tokens[i+1]
		switch tk.Type {
		case token.SequenceStartType, token.MappingStartType:
			open = append(open, tk.Type)
		case token.SequenceEndType, token.MappingEndType:
			open = open[:max(len(open)-1, 0)]
		}
		inBraces := len(open) > 0 && open[len(open)-1] == token.MappingStartType
		bareKey := inBraces && (prev.Type == token.MappingStartType || prev.Type == token.CollectEntryType) && endsEntry(next)
		if bareKey || tk.Type == token.DocumentHeaderType || tk.Type == token.DocumentEndType || lacksValue(prev, tk, next) {
			empty++
		}
		if empty > maxEmpty {
			return &Error{tk.Position.Line, fmt.Sprintf("the file holds more than %d empty values; remove them", maxEmpty)}
		}
	}
	return nil
}

func lacksValue(prev, tk, next *token.Token) bool {
	column := tk.Position.Column // that a value on a later line must pass
	switch {
	case tk.Type == token.MappingValueType:
		if column = prev.Position.Column; next.Type == token.SequenceEntryType {
			column-- // a list may stand directly below its key
		}
	case prev.Type == token.AnchorType, tk.Type == token.TagType:
		// The key's column is not known here; these are rare enough to count.
	case tk.Type != token.SequenceEntryType && tk.Type != token.MappingKeyType:
		return false
	}
	return endsEntry(next) || next.Position.Line > tk.Position.Line && next.Position.Column <= column
}

func endsEntry(tk *token.Token) bool {
	return tk.Type == token.CollectEntryType || tk.Type == token.MappingEndType || tk.Type == token.SequenceEndType
}

// splitNumbers finds the scalars that a comma cut off from following digits.
func splitNumbers(tokens token.Tokens) map[int]bool {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	found := map[int]bool{}
	for _, tk := range tokens {
		if tk.Type != token.CollectEntryType || tk.Prev == nil || tk.Next == nil {
			continue
		}
		before, after := tk.Prev.Origin, tk.Next.Origin
		if before != "" && after != "" && isDigit(before[len(before)-1]) && isDigit(after[0]) {
			found[tk.Prev.Position.Offset] = true
		}
	}
	return found
}

// quoted matches the parts of the library's messages that may come from the file.
var quoted = regexp.MustCompile(`\s*("(?:[^"\\]|\\.)*"|'[^'\[\]{},:]+')`)

func syntaxError(err error) Error {
	const cure = "check the indentation, brackets and quotes here and on the line above, and put text that holds `: ` or starts with a symbol in quotes"
	syntax, ok := errors.AsType[*yaml.SyntaxError](err)
	if !ok || syntax.Token == nil {
		return Error{0, "this is not valid YAML; check the brackets, quotes and indentation"}
	}
	what := quoted.ReplaceAllString(syntax.Message, "")
	switch {
	case strings.Contains(what, "escape"):
		return Error{syntax.Token.Position.Line, "a backslash is special inside double quotes; use single quotes"}
	case strings.Contains(what, "reserved character"):
		what = "a value starts with a reserved character"
	case strings.Contains(what, "header option"):
		what = "a value starts with | or >"
	}
	return Error{syntax.Token.Position.Line, fmt.Sprintf("this is not valid YAML (%s); %s", what, cure)}
}
