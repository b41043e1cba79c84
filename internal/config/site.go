package config

import (
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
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
