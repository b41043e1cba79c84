package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"rigfloor/internal/text/textfile"
	"rigfloor/internal/web/password"
)

const maxPasswordFile = 4096 // bytes

func hashPasswordCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "hash-password",
		Short:   "Make the password_hash of a user in the site file",
		Example: "  rigfloor hash-password\n  rigfloor hash-password < password.txt",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return errors.New("others can read a command line; type the password when asked, or pipe it in")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			secret, err := askPassword(cmd)
			if err != nil {
				return inputError{err}
			}
			hash, err := password.Hash(secret)
			if err != nil {
				return inputError{err}
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), hash)
			return err
		},
	}
}

func askPassword(cmd *cobra.Command) (string, error) {
	if f, ok := cmd.InOrStdin().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return typedTwice(cmd.Context(), f, cmd.ErrOrStderr())
	}
	text, err := textfile.ReadAll(cmd.InOrStdin(), maxPasswordFile)
	if err != nil {
		return "", err
	}
	return passwordLine(text)
}

// typedTwice reads in raw mode, where Ctrl-C ends the prompt and echo comes back.
func typedTwice(ctx context.Context, in *os.File, out io.Writer) (string, error) {
	before, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return "", err
	}
	restore := func() { _ = term.Restore(int(in.Fd()), before) } // fails only if the terminal has gone
	defer restore()
	defer context.AfterFunc(ctx, restore)() // SIGTERM ends the process in the middle of a read
	screen := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{in, out}, "")
	var typed [2]string
	for i, prompt := range []string{"Password: ", "Again: "} {
		if typed[i], err = screen.ReadPassword(prompt); err != nil {
			return "", errors.New("no password was typed")
		}
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}

func passwordLine(text string) (string, error) {
	if text = strings.TrimSpace(text); strings.ContainsAny(text, "\r\n") {
		return "", errors.New("the password must be alone on one line")
	}
	return text, nil
}
