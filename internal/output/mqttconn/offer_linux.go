package mqttconn

import (
	"net"
	"unsafe"

	"golang.org/x/sys/unix"
)

// offerTo makes a raw system call, since an ordinary one wakes the runtime's
// monitor thread, and that costs more than the write. Errors are left for the
// ordinary write that follows to find.
func offerTo(socket net.Conn) func([]byte) int {
	tcp, ok := socket.(*net.TCPConn)
	if !ok {
		return nil
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return nil
	}
	return func(p []byte) (taken int) {
		_ = raw.Control(func(fd uintptr) {
			if n, _, errno := unix.RawSyscall(unix.SYS_WRITE, fd, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p))); errno == 0 {
				taken = int(n)
			}
		})
		return taken
	}
}
