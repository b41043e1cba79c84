package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/internal/config"
	"rigfloor/internal/sim/demo"
)

func demoCommand() *cobra.Command {
	var o demo.Options
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run the real daemon on simulated devices, with the embedded broker",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if o.Duration < 0 {
				return inputError{errors.New("--duration must not be negative")}
			}
			if err := config.CheckLoopback(o.MQTTListen); err != nil {
				return inputError{fmt.Errorf("--mqtt-listen: %w", err)}
			}
			if err := config.CheckLoopback(o.HTTPListen); err != nil {
				return inputError{fmt.Errorf("--http-listen: %w\nThe demo has no login. From another machine, reach it through `ssh -L`, or use `rigfloor run` with http.users in the site file", err)}
			}
			if o.Log, err = newLogger(cmd.ErrOrStderr(), "warn", "text"); err != nil {
				return err
			}
			return demo.Run(cmd.Context(), cmd.OutOrStdout(), o)
		},
	}
	f := cmd.Flags()
	f.StringVar(&o.DataDir, "data", "", "keep the store in `DIR` (default: a temporary folder, removed at the end)")
	f.StringVar(&o.MQTTListen, "mqtt-listen", "127.0.0.1:1883", "the embedded broker's `ADDR`, on loopback only")
	f.StringVar(&o.HTTPListen, "http-listen", "127.0.0.1:8080", "serve HTTP on `ADDR`, on loopback only")
	f.DurationVar(&o.Duration, "duration", time.Duration(0), "stop after this long (default: run until Ctrl-C)")
	return cmd
}
