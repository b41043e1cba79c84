package sim

import (
	"context"
	"errors"
	"io"
	"math"
	"net"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"rigfloor/internal/test/peertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// stopped returns slaves whose time stands still at whatever is stored.
func stopped(t *testing.T, seed uint64) (*Sim, *atomic.Int64) {
	t.Helper()
	elapsed := new(atomic.Int64)
	s, err := New(well5910(), seed, func() time.Time { return time.Unix(0, elapsed.Load()) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Wait)
	return s, elapsed
}

var mbpollValue = regexp.MustCompile(`(?m)^\[0\]:\s+(\S+)`)

func mbpoll(t *testing.T, args string) float64 {
	t.Helper()
	out, err := exec.Command(peertest.Require(t, "mbpoll"), strings.Fields("-1 -0 -r 0 -o 10 "+args)...).CombinedOutput()
	match := mbpollValue.FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("mbpoll %s: %v\n%s", args, err, out)
	}
	v, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestMbpollReadsEverySlave(t *testing.T) {
	peertest.Require(t, "mbpoll")
	s, elapsed := stopped(t, 1)
	const atPeak = 5050 * time.Millisecond // of the first joint
	const midStroke = atPeak + time.Second
	pty, err := s.ServePTY(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	addr, err := s.ServeTCP(t.Context(), "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	host, port, _ := net.SplitHostPort(addr)
	targets := []string{"-m rtu -b 115200 -P none " + pty, "-m tcp -p " + port + " " + host}

	elapsed.Store(int64(atPeak))
	for _, target := range targets {
		near(t, "pull", mbpoll(t, "-a 1 -t 4:float -B "+target), 28200/4, 40)
	}
	elapsed.Store(int64(midStroke))
	want := newWell(t, well5910()).at(midStroke)
	for _, target := range targets {
		near(t, "load", 0.1*mbpoll(t, "-a 2 -t 3:int "+target), float64(want.load), 100)
		near(t, "position", 0.01*mbpoll(t, "-a 3 -t 3 "+target), float64(want.position), 0.15)
		near(t, "flow", 0.1*mbpoll(t, "-a 5 -t 3 "+target), 81, 1)
		near(t, "pressure", mbpoll(t, "-a 4 -t 3:float -B "+target), 30, 3)
	}
}

func TestRTUOverTCPEndsWithItsContext(t *testing.T) {
	s, _ := stopped(t, 1)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	addr, err := s.ServeRTUOverTCP(ctx, "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.ServeTCP(ctx, addr); !errors.Is(err, ErrBusy) {
		t.Errorf("a second server on %s: %v", addr, err)
	}
	conn, err := net.Dial("tcp", addr)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(peertest.Patience))
	if _, err := conn.Write(unhex(t, "01 03 0000 0002 C40B")); err != nil {
		t.Fatal(err)
	}
	reply := make([]byte, 9)
	if _, err := io.ReadFull(conn, reply); err != nil || crc(reply) != 0 || reply[2] != 4 {
		t.Fatalf("reply % x: %v", reply, err)
	}
	stop()
	s.Wait()
	if _, err := conn.Read(reply); !errors.Is(err, io.EOF) {
		t.Errorf("the client was not let go: %v", err)
	}
}

func TestSeedFixesTheNoise(t *testing.T) {
	pulls := func(seed uint64) (lbf []float64) {
		s, _ := stopped(t, seed)
		for i := range 1000 { // the line is slack for the first second
			r := instruments[0].read(s, time.Duration(i)*time.Millisecond)
			lbf = append(lbf, float64(math.Float32frombits(uint32(r[0])<<16|uint32(r[1]))))
		}
		return lbf
	}
	first := pulls(1)
	if !slices.Equal(first, pulls(1)) || slices.Equal(first, pulls(2)) {
		t.Error("the readings do not follow the seed")
	}
	var squares float64
	for _, v := range first {
		squares += v * v
	}
	near(t, "noise", math.Sqrt(squares/1000), 8, 0.8)
}
