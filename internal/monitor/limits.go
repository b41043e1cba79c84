package monitor

import (
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// Limits lists a site's alarms, as the daemon would define them.
func Limits(site *config.Site, assets []Asset) ([]board.Spec, error) {
	b := board.New(board.Discard{})
	if err := New(b, func(*record.Record) {}).Apply(time.Time{}, site, assets); err != nil {
		return nil, err
	}
	return b.Specs(), nil
}
