package notify

import (
	"net"
	"strings"
	"testing"
)

func TestTheGreetingIsAFullNameOrAnAddress(t *testing.T) {
	v4, v6 := &net.TCPAddr{IP: net.IPv4(10, 0, 0, 7), Port: 9}, &net.TCPAddr{IP: net.ParseIP("fe80::1"), Zone: "eth0", Port: 9}
	for host, want := range map[string]string{
		"rig7.example.com": "rig7.example.com", "rig7.example.com.": "rig7.example.com", "rig7": "[10.0.0.7]", "rig7.": "[10.0.0.7]", "": "[10.0.0.7]",
		"localhost": "[10.0.0.7]", "LOCALHOST.localdomain": "[10.0.0.7]", "rig_7.example.com": "[10.0.0.7]", "rig.7": "[10.0.0.7]",
	} {
		if got := greeting(host, v4); got != want {
			t.Errorf("%q greets with %s, want %s", host, got, want)
		}
	}
	if got := greeting("rig7", v6); got != "[IPv6:fe80::1]" {
		t.Error(got)
	}
}

func FuzzParseHelo(f *testing.F) {
	for _, name := range []string{"rig7.example.com", "rig7", "10.0.0.7", "[10.0.0.7]", "[IPv6:::1]", "::1%a\r\nb", "a.b\r\nRSET", "[]", "["} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		got, err := ParseHelo(name)
		if err != nil {
			return
		}
		if again, _ := ParseHelo(got); again != got || strings.ContainsAny(got, " \r\n") || !strings.ContainsAny(got, ".:") {
			t.Errorf("%q gives %q, and that %q", name, got, again)
		}
	})
}
