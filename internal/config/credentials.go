package config

import (
	"crypto/tls"
	"crypto/x509"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	placeholder = regexp.MustCompile(`^\$\{\w+\}$`)
	// credential matches the start of a path to one of systemd's credentials.
	credential = regexp.MustCompile(`^\$(CREDENTIALS_DIRECTORY|\{CREDENTIALS_DIRECTORY\})/`)
)

// SecretKeys are the three ways to give one secret.
type SecretKeys struct{ inline, file, env *Value }

func (k SecretKeys) all() []*Value { return []*Value{k.inline, k.file, k.env} }

// Used returns the key that gives the secret, or an absent one.
func (k SecretKeys) Used() *Value {
	for _, v := range k.all() {
		if !v.Absent() {
			return v
		}
	}
	return k.inline
}

// GetSecret reads NAME, NAME_file or NAME_env.
func GetSecret(o *Object, name string, dst *Secret) SecretKeys {
	var secret, file, env string
	k := SecretKeys{Get(o, name, Verbatim, &secret), Get(o, name+"_file", FilePath, &file), Get(o, name+"_env", Text, &env)}
	Exclusive(k.all()...)
	switch {
	case k.inline.Given():
		if placeholder.MatchString(secret) {
			k.inline.Fail("variables are not expanded here; give the variable's name alone as %s_env", name)
		}
	case k.file.OK():
		secret = strings.TrimSpace(k.file.ReadFile(file))
		if k.file.OK() && secret == "" {
			k.file.Fail("the file is empty; put the %s in it", name)
		}
	case k.env.OK():
		secret = k.env.readEnv(env)
	}
	if v := k.Used(); v.OK() && strings.Contains(secret, "\n") {
		v.Fail("the %s has several lines; it must be alone on one", name)
	}
	*dst = Secret(secret)
	return k
}

// readEnv reads the variable that v names. The name stays out of messages, as in readFile.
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

func ReadKeyPair(cert, key *Value, certFile, keyPEM string) []tls.Certificate {
	pair, err := tls.X509KeyPair([]byte(cert.ReadFile(certFile)), []byte(keyPEM))
	if err != nil && cert.OK() && key.OK() {
		cert.Fail("the certificate and the key are no usable pair (%v); give both in PEM form, the key without a passphrase", err)
	}
	return []tls.Certificate{pair}
}
