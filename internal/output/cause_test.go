package output

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"syscall"
	"testing"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

func TestAFaultKeepsItsEnglishAndGainsSpanish(t *testing.T) {
	for want, err := range map[string]error{
		"el servidor rechazó la conexión":            &net.OpError{Op: "dial", Err: os.NewSyscallError("connect", syscall.ECONNREFUSED)},
		"no se encuentra el nombre del servidor":     &net.DNSError{Name: "broker", IsTimeout: true},
		"no respondió a tiempo":                      context.DeadlineExceeded,
		"ningún registrador se ha conectado a :4000": phrase.Say("no_recorder", "no recorder has connected to {address}", ":4000"),
		"server: its own words":                      errors.New("its own words"),
	} {
		err = fmt.Errorf("server: %w", err)
		if cause := causeOf(err); cause.String() != err.Error() || language.Spanish.Say(cause) != want {
			t.Errorf("%v became %q and %q, want %q", err, cause, language.Spanish.Say(cause), want)
		}
	}
}
