package commission

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"

	"github.com/prometheus/procfs"

	"rigfloor/acquisition"
)

// CheckFree fails with acquisition.ErrPortBusy if a program on this machine is
// connected to a network port, which has no lock as a serial port has. Where
// the system does not list its connections, every port passes.
func CheckFree(ctx context.Context, port string) error {
	_, address, _ := strings.Cut(port, "://")
	host, number, err := net.SplitHostPort(address)
	if err != nil {
		return nil //nolint:nilerr // a serial port
	}
	ips, err := net.DefaultResolver.LookupIP(ctx, "ip", host)
	if err != nil {
		return fmt.Errorf("port %s: %w", port, err)
	}
	const established = 1
	for _, c := range connections() {
		if c.St == established && strconv.FormatUint(c.RemPort, 10) == number && slices.ContainsFunc(ips, c.RemAddr.Equal) {
			return fmt.Errorf("port %s: %w", port, acquisition.ErrPortBusy)
		}
	}
	return nil
}

func connections() procfs.NetTCP {
	fs, err := procfs.NewDefaultFS()
	if err != nil {
		return nil
	}
	v4, _ := fs.NetTCP()  //nolint:staticcheck // its successor is a netlink library
	v6, _ := fs.NetTCP6() //nolint:staticcheck // as above; and a machine may lack either family
	return append(v4, v6...)
}
