package influx

import (
	"bytes"
	"io"
	"net/http"

	"github.com/klauspost/compress/gzip"
)

// compressor gzips requests. The library's own option would build a
// megabyte of tables anew for each one.
type compressor struct {
	writer *gzip.Writer
	chunk  [8 << 10]byte
}

// request returns a compressed copy of plain, which can still be sent itself.
func (c *compressor) request(plain *http.Request) (*http.Request, error) {
	text, err := plain.GetBody()
	if err != nil {
		return nil, err
	}
	body := bytes.NewBuffer(make([]byte, 0, plain.ContentLength/4))
	if c.writer == nil {
		c.writer = gzip.NewWriter(body)
	}
	c.writer.Reset(body)
	// The wrapper hides WriteTo, which would copy the whole text first.
	if _, err := io.CopyBuffer(c.writer, struct{ io.Reader }{text}, c.chunk[:]); err != nil {
		return nil, err
	}
	if err := c.writer.Close(); err != nil {
		return nil, err
	}
	zipped, err := http.NewRequestWithContext(plain.Context(), plain.Method, plain.URL.String(), body)
	if err != nil {
		return nil, err
	}
	zipped.Header = plain.Header.Clone()
	zipped.Header.Set("Content-Encoding", "gzip")
	return zipped, nil
}
