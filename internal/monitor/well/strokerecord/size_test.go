package strokerecord

import (
	"testing"

	"rigfloor/engine/units"
	"rigfloor/internal/store/pack"
	"rigfloor/internal/test/cardtest"
)

// A well makes some 17,000 strokes a day, so each kilobyte here is felt by the flash.
func TestAStrokePacksSmall(t *testing.T) {
	for _, system := range []units.System{units.Oilfield, units.Metric} {
		r := build(t, Well{Model: model(t, cardtest.Well004("850000 in*lbf")), Units: system})
		stroke, card := len(pack.Encode([]pack.Item{{Record: r.Stroke}})), len(pack.Encode([]pack.Item{{Record: r.Card}}))
		t.Logf("%s: stroke %d bytes, card %d", system, stroke, card)
		if stroke+card > 5000 {
			t.Errorf("%s: %d bytes a stroke", system, stroke+card)
		}
	}
}
