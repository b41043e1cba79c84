package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"os"
	"os/user"

	"github.com/spf13/cobra"

	"rigfloor/internal/text/textfile"
	"rigfloor/internal/web/api"
)

const maxCAFile = 1 << 20 // bytes

// clientFlags adds the flags of a command that talks to a running daemon.
func clientFlags(cmd *cobra.Command) *api.Client {
	c := &api.Client{}
	f := cmd.PersistentFlags()
	f.StringVar(&c.URL, "url", "http://127.0.0.1:8080", "the running daemon's `URL`")
	c.Password = os.Getenv("RIGFLOOR_PASSWORD")
	f.StringVar(&c.User, "user", os.Getenv("RIGFLOOR_USER"), "log in as `NAME` (default: $RIGFLOOR_USER)")
	f.Func("password-file", "read the password from `FILE` (default: $RIGFLOOR_PASSWORD holds it)", func(path string) error {
		text, err := textfile.Read(path, maxPasswordFile)
		if err == nil {
			c.Password, err = passwordLine(text)
		}
		return err
	})
	f.Func("ca-file", "trust the certificates in the PEM `FILE` for an https URL: an authority, or the self-signed one itself", func(path string) error {
		pem, err := textfile.Read(path, maxCAFile)
		if err != nil {
			return err
		}
		roots := x509.NewCertPool()
		if !roots.AppendCertsFromPEM([]byte(pem)) {
			return errors.New("the file holds no certificate; give one in PEM form")
		}
		c.HTTP = &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}}}
		return nil
	})
	return c
}

func byFlag(cmd *cobra.Command) *string {
	login := ""
	if u, err := user.Current(); err == nil {
		login = u.Username
	}
	return cmd.Flags().String("by", login, "the `NAME` that goes in the journal, where the site has no users")
}

// blame marks a request that the daemon found fault with as bad input.
func blame(err error) error {
	if r, ok := errors.AsType[*api.Refusal](err); ok && r.Status < http.StatusInternalServerError {
		return inputError{err}
	}
	return err
}
