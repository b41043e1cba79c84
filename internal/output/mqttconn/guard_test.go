package mqttconn

import (
	"net"
	"testing"
	"testing/synctest"
	"time"
)

// Pings are as far apart as the timeout is long, so on a quiet link each one
// begins just as the time allowed for the one before runs out.
func TestAWriteIsNotBlamedForTheTimeOfTheOneBefore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		c := New(t.Context(), keepAlive)
		socket := c.guard(near)
		for i := range 200 {
			time.Sleep(keepAlive - time.Millisecond)
			time.AfterFunc(time.Millisecond, func() { _, _ = far.Read(make([]byte, 1)) })
			if _, err := socket.Write([]byte{0}); err != nil {
				t.Fatalf("write %d: %v", i, err)
			}
		}
	})
}
