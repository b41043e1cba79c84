package store

import (
	"testing"

	"rigfloor/internal/record"
)

func TestRewindBringsRecordsAgainPastThoseInFlight(t *testing.T) {
	s := open(t, t.TempDir(), roomy)
	c := follow(t, s, "mqtt", record.Summary)
	take := func(limit int) (ids string) {
		rs, err := c.Next(patient(t), limit)
		must(t, err)
		for _, r := range rs {
			ids += r.ID[len("id-"):]
		}
		return ids
	}
	save(t, s, rec(record.Stroke, 1, 0), rec(record.Makeup, 2, 0), rec(record.Stroke, 3, 0), rec(record.Makeup, 4, 0))
	c.Ack(len(take(1)))
	afterOne := s.Position("mqtt")
	c.Ack(len(take(2)))
	inFlight := take(1)

	c.Rewind(afterOne)
	c.Ack(len(inFlight))
	c.Rewind(Position{9, 9, 9})
	if at, got := s.Position("mqtt"), take(9); at != afterOne || got != "234" {
		t.Errorf("at %v, want %v; then came %s", at, afterOne, got)
	}
}
