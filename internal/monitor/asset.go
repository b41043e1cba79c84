package monitor

import (
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// Kind is a kind of asset. Each has a package, and the daemon lists them.
type Kind struct {
	Key  string // of its list in the site file, and of its routes
	Noun string // for messages
	// Read reads one item of that list.
	Read func(*config.Reader, *config.Value) Asset
	// Files read the other kinds of file that it has, by the names that its keys.txt gives them.
	Files map[string]func(*config.Value)

	Live    *record.Layout
	Records []*record.Layout
	// Trace, if set, is the live field that the console draws as it comes.
	Trace      record.NumberField
	Alarms     *board.Specs
	Services   []upkeep.Item
	Operations []Operation
}

// Asset is what everything outside its own package may know of an asset.
type Asset struct {
	Kind *Kind
	Name string
	// Device is the one that the asset is lost with, and Period the time between its live values.
	Device string
	Period time.Duration
	// Parts are the members of its fields' families.
	Parts []string
	// Alarms are the site file's overrides.
	Alarms   config.Alarms
	Settings Settings
}

// Settings are what an asset is watched by. A reload starts a new watcher if they differ in any way.
type Settings interface {
	// Watch builds a watcher on b. It must change nothing else, as the watcher may never be used.
	Watch(now time.Time, b *Base) (Watcher, error)
}

// Watcher follows one bus, device or asset. Base has a Start and a Stop that do nothing.
type Watcher interface {
	// Start resumes what was kept from before.
	Start(now time.Time)
	// Define puts the watcher's alarms on the board.
	Define(*board.Panel)
	// Read takes a reading of one of the devices of its inputs.
	Read(acquisition.Reading)
	// Tick notices what no reading can show: that none came.
	Tick(now time.Time)
	// Stop records what is unfinished.
	Stop()
}

// Sections returns the sections of a site file that read assets of these kinds into a list.
func Sections(kinds []*Kind, into *[]Asset) (sections []config.Section) {
	for _, k := range kinds {
		sections = append(sections, config.Section{Key: k.Key, Read: func(r *config.Reader, list *config.Value) {
			for _, v := range list.List() {
				if !v.Full() {
					a := k.Read(r, v)
					a.Kind = k
					*into = append(*into, a)
				}
			}
		}})
	}
	return sections
}

// Names returns the names of the assets of a kind.
func (k *Kind) Names(assets []Asset) (names []string) {
	for _, a := range assets {
		if a.Kind == k {
			names = append(names, a.Name)
		}
	}
	return names
}

// SettingsOf returns the settings of the assets of one kind.
func SettingsOf[S Settings](assets []Asset) (all []S) {
	for _, a := range assets {
		if s, ok := a.Settings.(S); ok {
			all = append(all, s)
		}
	}
	return all
}
