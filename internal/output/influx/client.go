package influx

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"
	"unicode"

	"github.com/influxdata/influxdb-client-go/v2/api"
	influxhttp "github.com/influxdata/influxdb-client-go/v2/api/http"
	"github.com/influxdata/influxdb-client-go/v2/api/write"
	"github.com/klauspost/compress/gzip"
	"go.uber.org/zap"

	"rigfloor/internal/output"
)

// client makes single writes, and takes nothing but 204 for success.
type client struct {
	server  string // safe to log
	token   string
	timeout time.Duration
	http    *http.Client
	api     api.WriteAPIBlocking
	zip     *compressor // nil sends plain text
	log     *zap.Logger
}

func newClient(cfg Settings, log *zap.Logger) (*client, error) {
	u, err := url.Parse(cfg.URL)
	if err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" {
		// The URL is not quoted, as it may hold a password.
		return nil, errors.New("influxdb.url must look like http://HOST:8086 or https://HOST:8086")
	}
	if cfg.Bucket == "" {
		return nil, errors.New("influxdb.bucket is missing; for InfluxDB 1.8 it is the database")
	}
	c := &client{server: output.Server(cfg.URL), token: cfg.Token.Reveal(), timeout: 15 * time.Second, log: log}
	if cfg.Gzip {
		c.zip = &compressor{}
	}
	if password, ok := u.User.Password(); ok {
		c.token = cmp.Or(c.token, u.User.Username()+":"+password)
	}
	if strings.ContainsFunc(c.token, unicode.IsControl) {
		return nil, errors.New("the InfluxDB token must be a single line")
	}
	c.http = &http.Client{
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			Proxy:           http.ProxyFromEnvironment,
			DialContext:     (&net.Dialer{Timeout: 5 * time.Second}).DialContext,
			TLSClientConfig: cfg.TLS.Clone(),
			IdleConnTimeout: time.Minute,
		},
	}
	authorization := ""
	if c.token != "" {
		authorization = "Token " + c.token
	}
	base := c.server + strings.TrimSuffix(u.EscapedPath(), "/") + "/"
	service := influxhttp.NewService(base, authorization,
		influxhttp.DefaultOptions().SetHTTPDoer(c).SetApplicationName("rigfloor"))
	c.api = api.NewWriteAPIBlocking(cfg.Org, cfg.Bucket, service, write.DefaultOptions())
	return c, nil
}

// write sends lines, and returns a *refusal if the server answers otherwise
// than with 204.
func (c *client) write(ctx context.Context, lines string) error {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	return c.api.WriteRecord(ctx, lines)
}

// Do is the library's way to the network. A compressed write that is not
// understood is sent again as text, so that no record is blamed for it.
func (c *client) Do(req *http.Request) (*http.Response, error) {
	if c.zip == nil || req.ContentLength == 0 {
		return c.send(req)
	}
	zipped, err := c.zip.request(req)
	if err != nil {
		return nil, err
	}
	resp, err := c.send(zipped)
	if no, ok := errors.AsType[*refusal](err); !ok || no.status != http.StatusBadRequest && no.status != http.StatusUnsupportedMediaType {
		return resp, err
	}
	if resp, err = c.send(req); err == nil {
		c.zip = nil
		c.log.Warn("the server or a proxy takes no gzip, so writes go uncompressed; set influxdb.gzip to false", zap.String("server", c.server))
	}
	return resp, err
}

// send makes one request. Left alone, the library would take a login page for
// success and read an error of any length.
func (c *client) send(req *http.Request) (*http.Response, error) {
	resp, err := c.http.Do(req)
	if withURL := (*url.Error)(nil); errors.As(err, &withURL) {
		return nil, withURL.Err
	}
	if err != nil || resp.StatusCode == http.StatusNoContent {
		return resp, err
	}
	defer func() { _ = resp.Body.Close() }()
	return nil, readRefusal(resp, c.token)
}

// blamesData reports whether a refusal is due to the points that were sent.
// A 400 may as well come from a proxy, or from plain HTTP on a TLS port, and
// must then cost no record. An empty write tells the two apart.
func (c *client) blamesData(ctx context.Context, no *refusal) bool {
	switch {
	case no.status == http.StatusUnprocessableEntity || no.namesPoints():
		return true
	case no.status != http.StatusBadRequest && no.status != http.StatusRequestEntityTooLarge:
		return false
	}
	err := c.write(ctx, "")
	empty, refused := errors.AsType[*refusal](err)
	if !refused {
		return err == nil
	}
	// Some versions refuse an empty write, but in other words.
	return empty.status == http.StatusBadRequest && empty.fromInflux && empty.message != no.message
}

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
