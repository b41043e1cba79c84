package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/configs"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/sim"
)

type simOptions struct {
	rtuListen, tcpListen, link string
	fault                      string
	seed                       uint64
	duration                   time.Duration
	json                       bool
}

// simPorts is where the slaves are served, each as a site file's port.
type simPorts struct {
	Serial     string `json:"serial,omitempty"`
	RTUOverTCP string `json:"rtu_over_tcp,omitempty"`
	TCP        string `json:"tcp,omitempty"`
}

func simCommand() *cobra.Command {
	var o simOptions
	cmd := &cobra.Command{
		Use:   "sim",
		Short: "Serve the demo's simulated Modbus slaves alone",
		Long: "Serve a simulated tong load cell, well 5910 and a hot-tap machine as Modbus\n" +
			"slaves, on a pseudo-terminal, RTU over TCP and Modbus TCP at once.",
		Example: "  rigfloor sim --link /tmp/rig --fault gas_interference\n  rigfloor run --config configs/demo.yaml   # in another terminal",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return o.run(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&o.rtuListen, "rtu-listen", "127.0.0.1:5020", "serve RTU over TCP on `ADDR`; empty turns it off, and port 0 takes a free one")
	flags.StringVar(&o.tcpListen, "tcp-listen", "127.0.0.1:5502", "serve Modbus TCP on `ADDR`; empty turns it off, and port 0 takes a free one")
	flags.StringVar(&o.link, "link", "", "make `PATH` a symbolic link to the pseudo-terminal until exit; only a stale link is replaced")
	flags.StringVar(&o.fault, "fault", sim.PumpOff, "give the well the fault `NAME`: "+strings.Join(sim.Faults(), ", "))
	flags.Uint64Var(&o.seed, "seed", 1, "fixes the noise and the tong's script")
	flags.DurationVar(&o.duration, "duration", 0, "stop after this long (default: run until interrupted)")
	flags.BoolVar(&o.json, "json", false, "print the ports and registers as JSON")
	return cmd
}

func (o simOptions) run(ctx context.Context, stdout, stderr io.Writer) error {
	if o.duration < 0 {
		return inputError{fmt.Errorf("--duration %v is negative; leave it out to run until interrupted", o.duration)}
	}
	fault := strings.ReplaceAll(strings.ToLower(o.fault), "-", "_")
	if !slices.Contains(sim.Faults(), fault) {
		return inputError{fmt.Errorf("--fault %.40q is not known; use one of %s", o.fault, strings.Join(sim.Faults(), ", "))}
	}
	file, err := wellfile.Load(configs.Files, "well-5910.yaml")
	if err != nil {
		return err
	}
	slaves, err := sim.NewWithFault(file.Well, fault, o.seed, time.Now)
	if err != nil {
		return err
	}
	defer slaves.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()

	ports, err := o.serve(ctx, slaves, stderr)
	if err != nil {
		return err
	}
	if o.link != "" {
		unlink, err := linkPTY(ports.Serial, o.link)
		if err != nil {
			return err
		}
		defer unlink()
		ports.Serial = o.link
	}
	if err := show(stdout, o.json, simListing{ports, sim.Map()}, printSimListing); err != nil {
		return err
	}
	if o.duration > 0 {
		defer time.AfterFunc(o.duration, stop).Stop()
	}
	<-ctx.Done()
	return nil
}

func (o simOptions) serve(ctx context.Context, slaves *sim.Sim, stderr io.Writer) (ports simPorts, err error) {
	if ports.RTUOverTCP, err = serveSimOn(ctx, "--rtu-listen", o.rtuListen, "rtu+tcp://", slaves.ServeRTUOverTCP); err != nil {
		return ports, err
	}
	if ports.TCP, err = serveSimOn(ctx, "--tcp-listen", o.tcpListen, "tcp://", slaves.ServeTCP); err != nil {
		return ports, err
	}
	ports.Serial, err = slaves.ServePTY(ctx)
	if errors.Is(err, errors.ErrUnsupported) && o.link == "" && ports != (simPorts{}) {
		fmt.Fprintf(stderr, "rigfloor: serving on the network only: %v\n", err)
		return ports, nil
	}
	return ports, err
}

func serveSimOn(ctx context.Context, flag, addr, scheme string, serve func(context.Context, string) (string, error)) (string, error) {
	if addr == "" {
		return "", nil
	}
	host, port, err := net.SplitHostPort(addr)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return "", inputError{fmt.Errorf("%s %q is not HOST:PORT, such as 127.0.0.1:5020; port 0 takes any free one", flag, addr)}
	}
	if host == "" {
		host = "127.0.0.1"
	}
	bound, err := serve(ctx, net.JoinHostPort(host, port))
	switch {
	case errors.Is(err, sim.ErrBusy):
		return "", fmt.Errorf("%w; stop that program, or choose another address with %s", err, flag)
	case err != nil:
		return "", fmt.Errorf("%s: %w", flag, err)
	}
	return scheme + bound, nil
}

// linkPTY replaces only a link that a killed simulator left: one to a
// pseudo-terminal that is gone, or whose number this one has been given.
func linkPTY(pty, path string) (unlink func(), err error) {
	if old, err := os.Readlink(path); err == nil && filepath.Dir(old) == filepath.Dir(pty) {
		if _, err := os.Stat(old); old == pty || errors.Is(err, os.ErrNotExist) {
			_ = os.Remove(path) // Symlink reports a failure
		}
	}
	switch err := os.Symlink(pty, path); {
	case errors.Is(err, os.ErrExist):
		return nil, inputError{fmt.Errorf("--link %s already exists; remove it or choose another path", path)}
	case err != nil:
		return nil, inputError{fmt.Errorf("--link %s: %w; choose a path in a folder that you can write to", path, errors.Unwrap(err))}
	}
	return func() {
		if target, _ := os.Readlink(path); target == pty {
			_ = os.Remove(path)
		}
	}, nil
}

type simListing struct {
	Ports     simPorts       `json:"ports"`
	Registers []sim.Register `json:"registers"`
}

func printSimListing(w io.Writer, l simListing) {
	ports := l.Ports
	fmt.Fprintln(w, "Serving simulated slaves. Ctrl-C stops them.")
	fmt.Fprintln(w)
	for _, p := range [][2]string{{"Modbus RTU", ports.Serial}, {"RTU over TCP", ports.RTUOverTCP}, {"Modbus TCP", ports.TCP}} {
		if p[1] != "" {
			fmt.Fprintf(w, "%s\t%s\n", p[0], p[1])
		}
	}
	fmt.Fprintln(w, "\nSlave\tAddress\tType\tOrder\tScale\tUnit\tValue")
	for _, r := range l.Registers {
		fmt.Fprintf(w, "%d\t%d\t%s\t%s\t%g\t%s\t%s\n", r.Slave, r.Address, r.Type, r.Order, r.Scale, r.Unit, r.Meaning)
	}
	fmt.Fprintln(w, "\nAddresses are zero-based. The holding and input tables are the same.")
	if ports.Serial != "" || ports.TCP != "" {
		fmt.Fprintln(w, "Watch the tong's pull with:")
	}
	const pull = "-a 1 -0 -r 0 -t 4:float -B -l 200"
	if ports.Serial != "" {
		fmt.Fprintf(w, "  mbpoll -m rtu -b 115200 -P none %s %s\n", pull, shellWord(ports.Serial))
	}
	if host, port, err := net.SplitHostPort(strings.TrimPrefix(ports.TCP, "tcp://")); err == nil {
		fmt.Fprintf(w, "  mbpoll -m tcp -p %s %s %s\n", port, pull, host)
	}
}

// shellWord quotes a path, if it needs that to be pasted into a shell.
func shellWord(s string) string {
	if !strings.ContainsAny(s, " \t\n'\"\\$`!&|;<>()*?[]{}#~") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
