package mqttconn

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

func open(t testing.TB, rawURL string, trust *tls.Config, ackTimeout time.Duration) *Conn {
	t.Helper()
	broker, err := ParseURL(rawURL)
	if err != nil {
		t.Fatal(err)
	}
	c := New(t.Context(), ackTimeout)
	if err := c.Open(t.Context(), broker, Settings{ClientID: "batch", TLS: trust}, Message{Topic: "will"}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func send(c *Conn, b *Batch, topic string, payloads ...[]byte) error {
	for _, p := range payloads {
		if err := b.Add(topic, p); err != nil {
			return err
		}
	}
	return c.Send(b)
}

func TestBatchesAndPahoShareASocket(t *testing.T) {
	const rounds = 20
	certs := peertest.NewCerts(t)
	secure := []string{"certfile " + certs.ServerCertFile, "keyfile " + certs.ServerKeyFile}
	websockets := []string{"protocol websockets", "socket_domain ipv4"}
	payload := func(i int) []byte { return bytes.Repeat([]byte{byte(i)}, 1+i*i*100) }
	for name, lines := range map[string][]string{"tcp": nil, "ssl": secure, "ws": websockets, "wss": slices.Concat(websockets, secure)} {
		t.Run(name, func(t *testing.T) {
			addr := peertest.FreeAddr(t)
			host, port, _ := strings.Cut(addr, ":")
			broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{Config: append([]string{"listener " + port + " " + host}, lines...)})
			peertest.Eventually(t, "the second listener", func() bool { return peertest.Listening(addr) })
			sub, c := broker.Subscribe(t, name+"/#"), open(t, name+"://"+addr+"/mqtt", certs.ClientConfig(), time.Minute)
			var both sync.WaitGroup
			both.Go(func() {
				var b Batch
				for i := 0; i < rounds; i += 2 {
					if err := send(c, &b, name+"/live", payload(i), payload(i+1)); err != nil {
						t.Error(err)
					}
				}
			})
			both.Go(func() {
				for i := range rounds {
					if err := c.Deliver(Message{Topic: name + "/record", Payload: payload(i), QoS: 1}); err != nil {
						t.Error(err)
					}
				}
			})
			both.Wait()
			for _, topic := range []string{name + "/live", name + "/record"} {
				peertest.Eventually(t, topic, func() bool { return len(sub.Messages(topic)) == rounds })
				for i, m := range sub.Messages(topic) {
					if !bytes.Equal(m.Payload, payload(i)) {
						t.Errorf("%s: message %d is out of order or changed", topic, i)
					}
				}
			}
		})
	}
}

func TestSendGivesUpOnAStalledBroker(t *testing.T) {
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	c := open(t, broker.URL, nil, 300*time.Millisecond)
	broker.Pause()
	defer broker.Resume()
	var b Batch
	var err error
	for err == nil {
		err = send(c, &b, "live", make([]byte, 1<<20))
	}
	if !errors.Is(err, errStalled) || c.Context().Err() == nil || b.Len() != 0 {
		t.Errorf("got %v, with %d messages left", err, b.Len())
	}
}

func BenchmarkSend(b *testing.B) {
	c := open(b, peertest.StartMosquitto(b, peertest.MosquittoOptions{}).URL, nil, time.Minute)
	for _, n := range []int{1, 25} {
		b.Run(fmt.Sprint(n, " messages"), func(b *testing.B) {
			var batch Batch
			payloads := make([][]byte, n)
			for i := range payloads {
				payloads[i] = make([]byte, 300)
			}
			b.ReportAllocs()
			for b.Loop() {
				if err := send(c, &batch, "live", payloads...); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
