package main

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"rigfloor/internal/daemon"
)

func runCommand() *cobra.Command {
	var file, level, format string
	cmd := &cobra.Command{
		Use:     "run --config FILE",
		Short:   "Run the daemon until it is stopped; SIGHUP reloads the site file",
		Example: "  rigfloor run --config /etc/rigfloor/site.yaml",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			log, err := newLogger(cmd.ErrOrStderr(), level, format)
			if err != nil {
				return inputError{err}
			}
			collectSooner()
			reload := make(chan os.Signal, 1)
			signal.Notify(reload, syscall.SIGHUP)
			defer signal.Stop(reload)
			load := func() (*daemon.Site, error) { return loadSite(file, log) }
			site, err := load()
			if err != nil {
				return err
			}
			if err := daemon.Run(cmd.Context(), site, daemon.Options{Log: log, Reload: reload, Load: load}); err != nil {
				return err
			}
			log.Info("stopped")
			return nil
		},
	}
	cmd.Flags().StringVarP(&file, "config", "c", "", "the site `FILE`")
	cmd.Flags().StringVar(&level, "log-level", "info", "debug, info, warn or error")
	cmd.Flags().StringVar(&format, "log-format", "text", "text or json")
	cobra.CheckErr(cmd.MarkFlagRequired("config"))
	return cmd
}

// gcPercent lets the heap grow by half, where Go would let it double.
const gcPercent = 50

// collectSooner keeps the heap small on a small box, unless GOGC is set.
func collectSooner() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
}

func loadSite(file string, log *zap.Logger) (*daemon.Site, error) {
	site, err := daemon.Load(file)
	if err != nil {
		return nil, err
	}
	for _, w := range site.Warnings {
		log.Warn(w.String())
	}
	return site, nil
}

func newLogger(w io.Writer, level, format string) (*zap.Logger, error) {
	least, err := zapcore.ParseLevel(level)
	if err != nil {
		return nil, fmt.Errorf("--log-level %q: use debug, info, warn or error", level)
	}
	settings := zap.NewProductionEncoderConfig()
	settings.EncodeTime, settings.EncodeDuration = zapcore.ISO8601TimeEncoder, zapcore.StringDurationEncoder
	var encoder zapcore.Encoder
	switch format {
	case "text":
		encoder = zapcore.NewConsoleEncoder(settings)
	case "json":
		encoder = zapcore.NewJSONEncoder(settings)
	default:
		return nil, fmt.Errorf("--log-format %q: use text or json", format)
	}
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(w)), least)), nil
}
