package acquisition

import (
	"strconv"
	"time"
)

// Bus is one line and the slaves on it.
type Bus struct {
	Name string
	// Port is a serial device, tcp://HOST:PORT or rtu+tcp://HOST:PORT.
	Port     string
	Baud     int
	Parity   Parity
	StopBits int  // zero means 1
	RS485    bool // have the kernel drive the transmitter
	// Timeout is how long a slave may take to answer, beyond the frames' time on the wire.
	// Zero means one second.
	Timeout time.Duration
	Devices []Device
	Outputs []Output // written only after Poller.Drive
}

// Parity is a serial line's parity.
type Parity uint8

// Parities.
const (
	ParityNone Parity = iota
	ParityEven
	ParityOdd
)

// Device is a set of channels that one slave is polled for.
type Device struct {
	Name         string
	Slave        int           // 1 to 247
	Interval     time.Duration // zero polls as fast as the line allows
	Pause        time.Duration // quiet time that the slave needs between requests
	MaxRegisters int           // largest request; zero means the protocol's 125
	MaxGap       int           // unused registers that a request may span
	Channels     []Channel
	Buffer       *Buffer // optional
}

// Channel is one value in a slave's map.
type Channel struct {
	Name    string
	Table   Table
	Address int // zero-based, as on the wire
	Type    Type
	Order   Order
	Bit     int     // of a register read as Bool; 0 is the least significant
	Scale   float64 // zero means 1
	Offset  float64
	// Calibration takes the place of Scale and Offset.
	Calibration []CalibrationPoint
	// Min and Max bound the valid range, after scaling.
	Min, Max *float64
	// NoData lists raw readings that mean "no reading".
	NoData []Sentinel
}

// CalibrationPoint pairs a raw reading with its true value.
type CalibrationPoint struct{ Raw, Value float64 }

// Sentinel is the bit pattern of a reading, after its bytes are put in order.
type Sentinel uint64

// Table is one of the four Modbus data tables.
type Table uint8

// Tables.
const (
	Holding Table = iota
	Input
	Coil
	Discrete
)

// Type is how a value is laid out on the wire.
type Type uint8

// Types.
const (
	Uint16 Type = iota
	Int16
	Uint32
	Int32
	Uint64
	Int64
	Float32
	Float64
	Bool
)

// Order is the byte order on the wire, A being the most significant byte.
type Order uint8

// Orders.
const (
	ABCD Order = iota
	CDAB
	BADC
	DCBA
)

func name(names []string, i uint8) string {
	if int(i) < len(names) {
		return names[i]
	}
	return "unknown(" + strconv.Itoa(int(i)) + ")"
}

var (
	tableNames  = []string{Holding: "holding", Input: "input", Coil: "coil", Discrete: "discrete"}
	orderNames  = []string{ABCD: "ABCD", CDAB: "CDAB", BADC: "BADC", DCBA: "DCBA"}
	parityNames = []string{ParityNone: "none", ParityEven: "even", ParityOdd: "odd"}
	typeNames   = []string{
		Uint16: "uint16", Int16: "int16", Uint32: "uint32", Int32: "int32", Uint64: "uint64", Int64: "int64",
		Float32: "float32", Float64: "float64", Bool: "bool",
	}
)

// String returns the table's name in a site file.
func (t Table) String() string { return name(tableNames, uint8(t)) }

// String returns the type's name in a site file.
func (t Type) String() string { return name(typeNames, uint8(t)) }

// String returns the order's name in a site file.
func (o Order) String() string { return name(orderNames, uint8(o)) }

// String returns the parity's name in a site file.
func (p Parity) String() string { return name(parityNames, uint8(p)) }
