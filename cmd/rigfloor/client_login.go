package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"os"

	"github.com/spf13/cobra"

	"rigfloor/internal/text/textfile"
	"rigfloor/internal/web/api"
)

const maxCAFile = 1 << 20 // bytes

func loginFlags(cmd *cobra.Command, c *api.Client) {
	f := cmd.PersistentFlags()
	c.Password = os.Getenv("RIGFLOOR_PASSWORD")
	f.StringVar(&c.User, "user", os.Getenv("RIGFLOOR_USER"), "log in as `NAME` (default: $RIGFLOOR_USER)")
	f.Func("password-file", "read the password from `FILE` (default: $RIGFLOOR_PASSWORD holds it)", func(path string) error {
		text, err := textfile.Read(path, maxPasswordFile)
		if err == nil {
			c.Password, err = passwordLine(text)
		}
		return err
	})
	f.Func("ca-file", "trust the certificates in the PEM `FILE` for an https URL", func(path string) error {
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
}
