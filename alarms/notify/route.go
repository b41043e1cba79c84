package notify

import (
	"path"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
)

// Filter selects alarms. The zero value selects all.
type Filter struct {
	Priority alarms.Priority // the least
	// Assets are names of devices and assets in any letter case, where * stands for any text.
	Assets []string
}

// Matches reports whether the filter selects an alarm of this asset and priority.
func (f Filter) Matches(name string, p alarms.Priority) bool {
	return p >= f.Priority && (len(f.Assets) == 0 || slices.ContainsFunc(f.Assets, func(pattern string) bool {
		ok, _ := path.Match(strings.ToLower(pattern), strings.ToLower(name)) // a bad pattern matches nothing
		return ok
	}))
}

// Route says what one receiver is told.
type Route struct {
	Filter
	// After keeps an alarm from the receiver until it has stood unacknowledged this long.
	After time.Duration
	// Repeat tells again at this interval while it stands unacknowledged. Zero never does.
	Repeat time.Duration
	// Cleared tells of the end of each alarm that the receiver was told of.
	Cleared bool
	// Group is the time over which a flood is gathered into one message. Zero never groups.
	Group time.Duration
}
