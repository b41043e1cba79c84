package store

import (
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

func TestSkipLeavesOnlyWhatComesLater(t *testing.T) {
	s, err := Open(t.TempDir(), config.Store{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	s.Append(&record.Record{Kind: record.Alarm, ID: "past", Time: time.Now()})
	if err := s.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	c, err := s.Follow("desk", record.Event)
	if err != nil {
		t.Fatal(err)
	}
	c.Skip()
	if count, _ := c.Backlog(); count != 0 {
		t.Errorf("%d records wait", count)
	}
	s.Append(&record.Record{Kind: record.Alarm, ID: "later", Time: time.Now()})
	if got, err := c.Next(t.Context(), 10); err != nil || len(got) != 1 || got[0].ID != "later" {
		t.Errorf("%v, %v", got, err)
	}
}
