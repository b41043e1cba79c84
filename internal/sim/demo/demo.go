// Package demo runs the daemon against the simulator, and tells what it sees.
package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"syscall"
	"time"

	"go.uber.org/zap"

	"rigfloor/configs"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/well"
	"rigfloor/internal/sim"
	"rigfloor/internal/web"
)

const seed = 1

// Options are the demo's flags.
type Options struct {
	DataDir    string // empty for a temporary one
	MQTTListen string
	HTTPListen string
	Duration   time.Duration // zero runs until ctx ends
	Log        *zap.Logger
}

// Run runs the demo site, and writes a line to out for each record and alarm.
func Run(ctx context.Context, out io.Writer, o Options) (err error) {
	site, err := daemon.LoadFS(configs.Files, "demo.yaml")
	if err != nil {
		return err
	}
	site.MQTT.Listen, site.DataDir = o.MQTTListen, o.DataDir
	site.HTTP = &web.Settings{Listen: o.HTTPListen}
	if o.DataDir == "" {
		if site.DataDir, err = os.MkdirTemp("", "rigfloor-demo-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(site.DataDir)) }()
	}

	// The slaves outlive the daemon, which would otherwise report their loss.
	slaves, stopSlaves, err := startSlaves(site)
	if err != nil {
		return err
	}
	defer stopSlaves()

	if o.Duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Duration)
		defer cancel()
	}
	story := newNarrator(out)
	defer story.close()
	err = daemon.Run(ctx, site, daemon.Options{
		Log:     o.Log,
		Started: func(a daemon.Addresses) { story.say(welcome(site, a)) },
		Watch:   story.watch,
		Changed: func(m *monitor.Monitor) { follow(slaves, m, tong.Kind.Names(site.Assets)[0]) },
	})
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%w\nTry: rigfloor demo --mqtt-listen 127.0.0.1:18830 --http-listen 127.0.0.1:18080", err)
	}
	return err
}

// startSlaves points the site's bus at a new simulator.
func startSlaves(site *daemon.Site) (slaves *sim.Sim, stop func(), err error) {
	slaves, err = sim.New(*monitor.SettingsOf[well.Settings](site.Assets)[0].Design, seed, time.Now)
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	stop = func() {
		cancel()
		slaves.Wait()
	}
	port, err := slaves.ServePTY(ctx)
	if errors.Is(err, errors.ErrUnsupported) {
		port, err = slaves.ServeRTUOverTCP(ctx, "127.0.0.1:0")
		port = "rtu+tcp://" + port
	}
	if err != nil {
		stop()
		return nil, nil, err
	}
	site.Buses[0].Port = port
	return slaves, stop, nil
}

// follow has the simulated driller pull to the connection that the tong runs.
func follow(slaves *sim.Sim, m *monitor.Monitor, name string) {
	t, _ := tong.StateOf(m, name) // the name is the site's own
	for _, c := range t.Choices {
		if c.Name == t.Connection {
			slaves.AimTong(c.TargetFtLbf)
		}
	}
}

func welcome(site *daemon.Site, a daemon.Addresses) string {
	subscribe := "mosquitto_sub"
	if u, err := url.Parse(a.Broker); err == nil {
		subscribe += fmt.Sprintf(" -h %s -p %s", u.Hostname(), u.Port())
	}
	return fmt.Sprintf(`A simulated tong, pumping unit and hot-tap machine, polled over Modbus RTU on %s.
  Console %s
  MQTT    %s -v -t 'rigfloor/#'
  Store   %s
Press Ctrl-C to stop.
`, site.Buses[0].Port, a.HTTP, subscribe, site.DataDir)
}
