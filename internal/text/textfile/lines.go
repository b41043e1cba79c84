package textfile

import (
	"bufio"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Lines gives the lines of a stream as they come, in any encoding that Decode
// reads. It never waits for more than a line, so it serves a terminal too.
// It ends at an error, or at a line of over 64 KiB.
func Lines(r io.Reader) iter.Seq[string] {
	return func(yield func(string) bool) {
		for s := bufio.NewScanner(narrowed(r)); s.Scan(); {
			line := s.Text()
			if !utf8.ValidString(line) {
				line, _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a meaning
			}
			for part := range strings.SplitSeq(strings.Trim(line, "\uFEFF\r\x1a"), "\r") {
				if !yield(part) {
					return
				}
			}
		}
	}
}

// narrowed converts a stream to UTF-8 if its first bytes are those of UTF-16 or UTF-32.
func narrowed(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, _ := in.Peek(1)
	if len(head) == 1 && head[0] != '\n' {
		head, _ = in.Peek(2)
	}
	if mark := string(head); mark == "\xFF\xFE" || mark == "\x00\x00" {
		head, _ = in.Peek(4)
	}
	if enc := detectWide(head); enc != nil {
		return enc.NewDecoder().Reader(in)
	}
	return in
}
