package textfile

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"utf-8":            "a: 9°\n",
		"utf-8 marked":     "\xEF\xBB\xBFa: 9°\n",
		"crlf":             "a: 9°\r\n",
		"cr":               "a: 9°\r",
		"ctrl-z":           "a: 9°\r\n\x1a",
		"windows-1252":     "a: 9\xB0\r\n",
		"utf-16le marked":  "\xFF\xFEa\x00:\x00 \x009\x00\xB0\x00\r\x00\n\x00",
		"utf-16le":         "a\x00:\x00 \x009\x00\xB0\x00\n\x00",
		"utf-16be marked":  "\xFE\xFF\x00a\x00:\x00 \x009\x00\xB0\x00\n",
		"utf-16be":         "\x00a\x00:\x00 \x009\x00\xB0\x00\n",
		"utf-32le, marked": "\xFF\xFE\x00\x00a\x00\x00\x00:\x00\x00\x00 \x00\x00\x009\x00\x00\x00\xB0\x00\x00\x00\n\x00\x00\x00",
	} {
		if got, err := Decode([]byte(data)); got != "a: 9°\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		piped := iotest.OneByteReader(strings.NewReader(data))
		if got := strings.Join(slices.Collect(Lines(piped)), ""); got != "a: 9°" {
			t.Errorf("%s, piped: got %q", name, got)
		}
	}
}

func TestLinesDoNotReadAhead(t *testing.T) {
	for typed, want := range map[string]string{"\n": "", "0\n": "0", "\xFF\xFE0\x00\r\x00\n\x00": "0"} {
		rest := strings.NewReader("more")
		got := "no line"
		for got = range Lines(io.MultiReader(strings.NewReader(typed), rest)) {
			break
		}
		if got != want || rest.Len() == 0 {
			t.Errorf("%q: got %q, with %d bytes left", typed, got, rest.Len())
		}
	}
}

func TestRefusals(t *testing.T) {
	fsys := fstest.MapFS{
		"dir/big":   {Data: []byte(strings.Repeat("x", 1025))},
		"book.xlsx": {Data: []byte("PK\x03\x04\x14\x00\x06\x00 and so on")},
	}
	for name, want := range map[string]string{
		"dir": "folder", "dir/big": "limit of 1 KiB", "book.xlsx": "not plain text", "absent": "does not exist",
	} {
		if _, err := ReadFS(fsys, name, 1024); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	if _, err := ReadFS(fsys, "dir/big", 1025); err != nil {
		t.Errorf("a file at the limit: %v", err)
	}
	if _, err := Read(t.TempDir()+"/absent", 1); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v, want fs.ErrNotExist", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xFF\xFEa\x00\r\x00"))
	f.Add([]byte("9\xB0\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := Decode(data); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Errorf("got %q", text)
		}
	})
}
