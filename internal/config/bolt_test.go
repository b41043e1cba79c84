package config_test

import (
	"testing"

	"rigfloor/internal/monitor/well/wellfile"
)

func FuzzBoltFile(f *testing.F) {
	f.Add(edited(f, "../../configs/bolt.yaml"))
	f.Add(edited(f, "../../configs/well-pitman.yaml"))
	f.Add("[1]")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := readText(text, wellfile.ReadBolt)
		if err != nil || file.Well != nil {
			return
		}
		bolts, err := file.Joint.Tighten()
		if err == nil {
			_, err = bolts.Rate(file.MinLoad, file.MaxLoad)
		}
		if err != nil {
			t.Errorf("the file was accepted, but: %v", err)
		}
	})
}
