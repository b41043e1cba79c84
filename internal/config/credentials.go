package config

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	placeholder = regexp.MustCompile(`^\$\{\w+\}$`)
	// credential matches the start of a path to one of systemd's credentials.
	credential = regexp.MustCompile(`^\$(CREDENTIALS_DIRECTORY|\{CREDENTIALS_DIRECTORY\})/`)
)

// GetSecret reads NAME, NAME_file or NAME_env. It returns the key that gives the secret, or an absent one.
func GetSecret(o *Object, name string, dst *Secret) *Value {
	var secret, path, variable string
	inline, file, env := Get(o, name, Verbatim, &secret), Get(o, name+"_file", FilePath, &path), Get(o, name+"_env", Text, &variable)
	Exclusive(inline, file, env)
	switch {
	case inline.Given():
		if placeholder.MatchString(secret) {
			inline.Fail("variables are not expanded here; give the variable's name alone as %s_env", name)
		}
	case file.OK():
		secret = strings.TrimSpace(file.ReadFile(path))
		if file.OK() && secret == "" {
			file.Fail("the file is empty; put the %s in it", name)
		}
	case env.OK():
		secret = env.readEnv(variable)
	}
	used := firstUsed(inline, file, env)
	if used.OK() && strings.Contains(secret, "\n") {
		used.Fail("the %s has several lines; it must be alone on one", name)
	}
	*dst = Secret(secret)
	return used
}

// firstUsed returns the first of some alternatives that is not absent, or else the first.
func firstUsed(keys ...*Value) *Value {
	return keys[max(0, slices.IndexFunc(keys, func(v *Value) bool { return !v.Absent() }))]
}

// readEnv reads the variable that v names. The name stays out of messages, as in ReadFile.
func (v *Value) readEnv(name string) string {
	content := strings.TrimSpace(os.Getenv(name))
	if content == "" {
		v.Fail("this environment variable is not set, or is empty; set it, and give only its name here, without a $")
	}
	return content
}

// ReadFile reads the file that v names. The name stays out of messages, as it
// may be a secret given under the wrong key.
func (v *Value) ReadFile(name string) string {
	if prefix := credential.FindString(name); prefix != "" {
		dir := os.Getenv("CREDENTIALS_DIRECTORY")
		if dir == "" {
			v.Fail("CREDENTIALS_DIRECTORY is not set; add LoadCredential= to the service, or outside it set the variable to the folder of this file")
			return ""
		}
		name = filepath.Join(dir, name[len(prefix):])
	}
	content, err := v.doc.read(v.doc.resolve(name))
	if err != nil {
		v.Fail("cannot read this file (paths are relative to the site file): %v", err)
	}
	return content
}

// ReadTLS reads a client's tls section, and returns nil if it is absent.
func ReadTLS(v *Value) *tls.Config {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	var caFile, certFile string
	o := v.Object()
	ca := Get(o, "ca_file", FilePath, &caFile)
	cert := Get(o, "cert_file", FilePath, &certFile)
	key, keyPEM := GetPrivateKey(o)
	Get(o, "server_name", Text, &config.ServerName)
	o.Close()
	if !v.Given() {
		return nil
	}
	if ca.OK() {
		config.RootCAs = x509.NewCertPool()
		if pem := ca.ReadFile(caFile); ca.OK() && !config.RootCAs.AppendCertsFromPEM([]byte(pem)) {
			ca.Fail("the file holds no certificate; give one in PEM form")
		}
	}
	switch {
	case cert.OK() && key.OK():
		config.Certificates = ReadKeyPair(cert, key, certFile, keyPEM)
	case cert.Given():
		key.Require("a certificate needs its key, as key_file or key_env")
	case key.Given():
		cert.Require("a key needs its certificate")
	}
	return config
}

// GetPrivateKey reads key_file or key_env, and returns the one used.
func GetPrivateKey(o *Object) (used *Value, pem string) {
	var name, variable string
	file, env := Get(o, "key_file", FilePath, &name), Get(o, "key_env", Text, &variable)
	Exclusive(file, env)
	switch {
	case file.OK():
		return file, file.ReadFile(name)
	case env.OK():
		return env, env.readEnv(variable)
	case !env.Absent():
		return env, ""
	}
	return file, ""
}

// ReadKeyPair loads the certificate that cert names, with its key.
func ReadKeyPair(cert, key *Value, certFile, keyPEM string) []tls.Certificate {
	pair, err := tls.X509KeyPair([]byte(cert.ReadFile(certFile)), []byte(keyPEM))
	if err != nil && cert.OK() && key.OK() {
		cert.Fail("the certificate and the key are no usable pair (%v); give both in PEM form, the key without a passphrase", err)
	}
	return []tls.Certificate{pair}
}

// Secret is a password or token. It prints as a mask in every format.
type Secret string

const mask = "[secret]"

// Reveal returns the secret itself.
func (s Secret) Reveal() string { return string(s) }

func (Secret) String() string { return mask }

// GoString masks the secret from %#v.
func (Secret) GoString() string { return mask }

// MarshalText masks the secret from JSON and structured logs.
func (Secret) MarshalText() ([]byte, error) { return []byte(mask), nil }

// Unquoted keeps a kind's text out of its errors, as a private section needs.
func Unquoted[T any](k Kind[T]) Kind[T] {
	parse := k.Parse
	k.Parse = func(s string) (T, error) {
		x, err := parse(s)
		if err != nil {
			err = errors.New("give " + k.Form)
		}
		return x, err
	}
	return k
}
