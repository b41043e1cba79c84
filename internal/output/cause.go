package output

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"strings"
	"syscall"

	"rigfloor/engine/phrase"
)

// maxCause is the most bytes kept of a fault, which may quote an answer of any length.
const maxCause = 500

func brief(cause string) string {
	if len(cause) <= maxCause {
		return cause
	}
	return strings.ToValidUTF8(cause[:maxCause], "") + "…"
}

// causeOf gives a fault the code of its kind. Its English stays the error's own.
func causeOf(err error) phrase.Text {
	detail := brief(err.Error())
	if own, ok := errors.AsType[phrase.Text](err); ok && own.Code() != "" && detail == err.Error() {
		return phrase.Restore(own.Code(), detail, own.Values())
	}
	network, _ := errors.AsType[net.Error](err)
	switch {
	case errors.As(err, new(*net.DNSError)):
		return phrase.Say("fault_name", "{detail}", detail)
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return phrase.Say("fault_certificate", "{detail}", detail)
	case errors.Is(err, syscall.ECONNREFUSED):
		return phrase.Say("fault_refused", "{detail}", detail)
	case errors.Is(err, syscall.EHOSTUNREACH), errors.Is(err, syscall.ENETUNREACH):
		return phrase.Say("fault_unreachable", "{detail}", detail)
	case errors.Is(err, syscall.EADDRINUSE):
		return phrase.Say("fault_port_taken", "{detail}", detail)
	case errors.Is(err, syscall.ENOENT):
		return phrase.Say("fault_no_port", "{detail}", detail)
	case errors.Is(err, io.EOF), errors.Is(err, syscall.ECONNRESET), errors.Is(err, syscall.EPIPE):
		return phrase.Say("fault_cut", "{detail}", detail)
	case errors.Is(err, context.DeadlineExceeded), network != nil && network.Timeout():
		return phrase.Say("fault_timeout", "{detail}", detail)
	}
	return phrase.Raw(detail)
}
