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

// Section is a key at the top of the site file that another package reads.
type Section struct {
	Key string
	// Read is called after the buses and the sections before it, even if the
	// key is absent. If Read is nil, whatever the key holds is accepted unread.
	Read func(*Reader, *Value)
}

// Reader holds what the sections of a site file need to know of each other.
type Reader struct {
	Site     *Site
	Names    Namespace // of devices and assets, which share the MQTT topics
	BusNames Namespace
	// DestinationNames are shared, since each destination has an alarm of its name.
	DestinationNames Namespace
	ports            map[string]*Value
	channels         channelIndex
	profiles         profiles
}

// UnitSystem reads the units that figures are sent in.
var UnitSystem = OneOf(Named(units.Oilfield, units.Metric), map[string]units.System{"si": units.Metric, "field": units.Oilfield})

// ReadSite reads the site's own keys and its buses, and then the sections.
func ReadSite(root *Value, sections ...Section) *Site {
	s := &Site{DataDir: "data", MaxShelve: DefaultMaxShelve}
	r := &Reader{
		Site: s, Names: Namespace{}, BusNames: Namespace{}, DestinationNames: Namespace{}, ports: map[string]*Value{},
		channels: channelIndex{byName: map[string]*Channel{}, unsure: map[string]bool{}},
	}
	o := root.Object()
	Need(o, "site", PlainName, &s.Name)
	Get(o, "data_dir", FilePath, &s.DataDir)
	Get(o, "units", UnitSystem, &s.Units)
	Get(o, "max_shelve", shelveTime, &s.MaxShelve)
	s.Store = readStore(o.Section("store"))
	shared := o.Section("profiles")
	buses := o.NeedSection("buses", "list at least one bus, with its port and devices")
	for _, section := range sections {
		o.Section(section.Key)
	}
	o.Close()

	s.DataDir = root.Resolve(s.DataDir)
	r.readProfiles(shared)
	for _, v := range buses.FilledList() {
		r.readBus(v)
	}
	r.channels.partial = r.channels.partial || len(s.Buses) == 0
	for _, section := range sections {
		if section.Read != nil {
			section.Read(r, o.Key(section.Key))
		}
	}
	s.Warnings = root.Warnings()
	return s
}

func readStore(v *Value) Store {
	s := Store{MaxSize: 2 << 30, Keep: 30 * Day}
	o := v.Object()
	Get(o, "max_size", byteSize.Where(func(n int64) bool { return n >= 1e6 }, "at least 1 MB"), &s.MaxSize)
	Get(o, "keep", Positive(Duration), &s.Keep)
	o.Close()
	return s
}
