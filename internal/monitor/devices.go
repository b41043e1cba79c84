package monitor

import (
	"slices"
	"time"
)

// Devices names every device that the asset reads, starting with the one that it is lost with.
func (a Asset) Devices() []string {
	b := &Base{Name: a.Name, Overrides: a.Alarms}
	if a.Settings != nil {
		_, _ = a.Settings.Watch(time.Time{}, b) // only its inputs matter, and Monitor.Apply reports the error
	}
	others := slices.DeleteFunc(b.devices(), func(name string) bool { return name == a.Device })
	return append([]string{a.Device}, others...)
}
