package main

import (
	"errors"
	"net/http"
	"os/user"

	"github.com/spf13/cobra"

	"rigfloor/internal/web/api"
)

// clientFlags adds the flags of a command that talks to a running daemon.
func clientFlags(cmd *cobra.Command) *api.Client {
	c := &api.Client{}
	cmd.PersistentFlags().StringVar(&c.URL, "url", "http://127.0.0.1:8080", "the running daemon's `URL`")
	loginFlags(cmd, c)
	return c
}

func byFlag(cmd *cobra.Command) *string {
	login := ""
	if u, err := user.Current(); err == nil {
		login = u.Username
	}
	return cmd.Flags().String("by", login, "the `NAME` that goes in the journal")
}

// blame marks a request that the daemon found fault with as bad input.
func blame(err error) error {
	if r, ok := errors.AsType[*api.Refusal](err); ok && r.Status < http.StatusInternalServerError {
		return inputError{err}
	}
	return err
}
