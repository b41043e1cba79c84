package broker

import (
	"fmt"

	"go.uber.org/zap"

	"rigfloor/internal/output"
)

// logger takes nats-server's log. Its banner and notices show only when
// debugging, and a fatal error is passed on instead of ending the process.
type logger struct {
	log     *zap.SugaredLogger
	tracker *output.Tracker // keeps a repeating fault out of the log
	fatal   chan error
}

func (l *logger) Tracef(string, ...any)           {}
func (l *logger) Debugf(string, ...any)           {}
func (l *logger) Noticef(format string, v ...any) { l.log.Debugf(format, v...) }
func (l *logger) Warnf(format string, v ...any)   { l.Errorf(format, v...) }

func (l *logger) Errorf(format string, v ...any) {
	l.tracker.Warn("embedded broker", fmt.Errorf(format, v...))
}

func (l *logger) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
