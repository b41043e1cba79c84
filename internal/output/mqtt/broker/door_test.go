package broker

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"os"
	"strings"
	"testing"

	"go.uber.org/zap"

	"rigfloor/internal/test/peertest"
)

func TestOnlyLoopbackOpensWithoutALogin(t *testing.T) {
	for _, door := range []Door{{Listen: "0.0.0.0:0"}, {Listen: "[::]:0", Username: "scada"}} {
		if err := door.prepare(); err == nil || !strings.Contains(err.Error(), "not loopback") {
			t.Errorf("%s: %v", door.Listen, err)
		}
	}
}

func TestTheDaemonReachesAWildcardOnLoopback(t *testing.T) {
	for _, listen := range []string{"0.0.0.0:8883", "[::]:8883"} {
		if got := (Door{Listen: listen, TLS: &tls.Config{}}).URL(); got != "ssl://127.0.0.1:8883" {
			t.Errorf("%s: %s", listen, got)
		}
	}
}

// selfSigned has a certificate that names nobody and ran out long ago.
func selfSigned(t *testing.T, curve elliptic.Curve) Door {
	key, err := ecdsa.GenerateKey(curve, rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	der, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, &key.PublicKey, key)
	if err != nil {
		t.Fatal(err)
	}
	return Door{Listen: ":0", TLS: &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}}}}
}

func TestTheDaemonTrustsItsOwnCertificateAlone(t *testing.T) {
	door := selfSigned(t, elliptic.P256())
	b, err := Start(door, t.TempDir(), &source{}, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	peertest.Subscribe(t, b.URL(), "#", peertest.SubscriberOptions{TLS: door.ClientTLS()})
	_, err = tls.Dial("tcp", strings.TrimPrefix(b.URL(), "ssl://"), selfSigned(t, elliptic.P256()).ClientTLS())
	if err == nil || !strings.Contains(err.Error(), "not the embedded broker") {
		t.Errorf("with another certificate: %v", err)
	}
}

func TestAWeakKeyIsNamedAndCostsNoState(t *testing.T) {
	dir := t.TempDir()
	if _, err := Start(selfSigned(t, elliptic.P224()), dir, &source{}, zap.NewNop()); err == nil || !strings.Contains(err.Error(), "P-256") {
		t.Errorf("got %v", err)
	}
	if touched, _ := os.ReadDir(dir); len(touched) > 0 {
		t.Errorf("it wrote %v", touched)
	}
}
