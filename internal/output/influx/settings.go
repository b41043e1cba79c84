package influx

import (
	"crypto/tls"
	"net/url"
	"strings"
	"unicode"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// Settings say where series and records are written.
type Settings struct {
	URL, Org, Bucket string
	// Token is "user:password" for InfluxDB 1.8.
	Token config.Secret
	TLS   *tls.Config
	Gzip  bool
}

var serverURL = config.URLKind("http://127.0.0.1:8086", map[string]string{"http": "", "https": ""})

// Read reads the influxdb section.
func Read(_ *config.Reader, v *config.Value) []Settings {
	var (
		db       Settings
		u        *url.URL
		username string
		password config.Secret
	)
	v.Private = true
	o := v.Object()
	at := config.Need(o, "url", serverURL, &u)
	config.Get(o, "org", config.Text, &db.Org)
	config.Need(o, "bucket", config.Text, &db.Bucket)
	token := config.GetSecret(o, "token", &db.Token)
	user := config.Get(o, "username", config.Text, &username)
	pass := config.GetSecret(o, "password", &password)
	tls := o.Section("tls")
	db.TLS = config.ReadTLS(tls)
	db.Gzip = at.OK() && !config.IsLoopback(u.Hostname()) // on one box there is no link to spare
	config.Get(o, "gzip", config.Flag, &db.Gzip)
	o.Close()

	if at.OK() {
		db.URL = strings.TrimRight(u.String(), "/")
		output.CheckEncryption(at, u, tls, token.Given() || pass.Given())
	}
	checkPrintable(token, db.Token)
	checkPrintable(pass, password)
	switch {
	case token.Given() && user.Given():
		config.Exclusive(token, user)
	case token.Given():
		config.Exclusive(token, pass)
	case user.Given():
		pass.Require("a username needs password, password_file or password_env")
		db.Token = config.Secret(username + ":" + password.Reveal())
	case pass.Given():
		user.Require("a password needs a username")
	}
	if !v.Given() {
		return nil
	}
	return []Settings{db}
}

// checkPrintable refuses what the client would, since the secret goes into a header.
func checkPrintable(v *config.Value, secret config.Secret) {
	if v.OK() && strings.ContainsFunc(secret.Reveal(), unicode.IsControl) {
		v.Fail("this holds a tab or another control character; remove it")
	}
}

// Spec implements output.Destination.
func (s Settings) Spec() output.Spec {
	return output.Spec{
		Name: "influxdb", To: output.Server(s.URL), Carries: "samples and records, into bucket " + s.Bucket,
		WhenLost: output.RecordsKept, Follows: new(record.Series),
	}
}

// Compared implements output.Destination.
func (s Settings) Compared() (output.Destination, *tls.Config) {
	trust := s.TLS
	s.TLS = nil
	return s, trust
}
