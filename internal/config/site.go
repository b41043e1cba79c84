package config

import (
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/engine/connection"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

// Site is a checked site file, with defaults filled in and paths resolved.
type Site struct {
	Name     string
	DataDir  string
	Units    units.System
	Store    Store
	Buses    []acquisition.Bus
	Devices  []Device // of every bus, in file order
	Tongs    []Tong
	Wells    []Well
	HotTaps  []HotTap
	Warnings []Problem

	MaxShelve time.Duration // the longest that an alarm may be shelved for
}

// Store bounds the local store.
type Store struct {
	MaxSize int64         // bytes
	Keep    time.Duration // how long delivered strokes and cards stay
}

// Device says what the values polled from one device mean.
type Device struct {
	Name     string
	Bus      string
	Interval time.Duration
	// Period is the time expected between polls, given the bus's load.
	Period   time.Duration
	Channels []Channel // in the order of a reading's samples
	Card     *Card     // optional
	Alarms   Alarms
}

// Channel is one value of a device.
type Channel struct {
	Device, Name string
	Index        int // among the device's channels
	Unit         units.Unit
	Period       time.Duration // the device's
	// High and Low are plain limits; each has its Limit set.
	High, Low *Alarm
	Checks    Checks
}

// Alarms holds overrides by alarm name.
type Alarms map[string]Alarm

// Alarm overrides an alarm's defaults. Limit and Deadband are in base units.
type Alarm struct {
	Limit, Deadband   *float64
	Priority          alarms.Priority
	OnDelay, OffDelay *time.Duration
	Latch             *bool
	Disabled          bool
}

// Tong is a tong with a load cell in its line.
type Tong struct {
	Name string
	// Load is a force, a torque, or a pressure on PistonArea.
	Load       Channel
	PeakHold   *Channel // of the same dimension as Load
	PistonArea units.Area
	Arm        units.Length
	// LineAngle lies between line and arm, unless Angle measures it.
	LineAngle units.Angle
	Angle     *Channel
	Breakout  bool
	Settle    time.Duration // slack time that ends a make-up
	// A pull is at least MinPull above PullThreshold. A zero threshold means
	// 20% of the window's low edge.
	MinPull       time.Duration
	PullThreshold units.Torque
	// MaxGap is the longest time without a sample that cannot hide a peak.
	MaxGap     time.Duration
	Connection *Connection         // optional for a breakout tong that has a PullThreshold
	Practice   connection.Practice // that rated Connection
	Choices    []Choice            // Connection, then the others listed
	Alarms     Alarms
}

// Connection is the connection that a tong is making up.
type Connection struct {
	Type   string
	OD, ID units.Length // zero if only a stated window is known
	Window connection.Window
	Origin string // of the window, in words
}

// Well is a pumping unit with a dynamometer.
type Well struct {
	Name           string
	Load, Position Channel
	Source         Source
	CrankAngle     *Channel
	Motor          *Channel  // power or current
	Installed      time.Time // zero if not stated
	// Design is nil without a well file, and otherwise passes Validate.
	Design *rodpump.Well
	Alarms Alarms
}
