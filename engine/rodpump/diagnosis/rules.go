package diagnosis

import (
	"fmt"

	"rigfloor/engine/phrase"
)

// rough is the unevenness, as a share of the height, past which an edge is no valve's load.
const rough = 0.4

func finding(c Class, grounds phrase.Text) Finding {
	return Finding{Class: c, Evidence: grounds.String(), Grounds: grounds}
}

func pct(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// judge gives the first rule that fits. Blows come before the rest, as they do harm soonest.
func (f *features) judge() Finding {
	for _, rule := range []func() (Finding, bool){f.outOfBarrel, f.misshapen, f.tagging, f.underfilled, f.leaking, f.leaning, f.full} {
		if found, fits := rule(); fits {
			return found
		}
	}
	return finding(Unknown, phrase.Say("evidence_no_fault_fits",
		"the card is not square, yet fits no one fault: the load takes {on} of the stroke to come on and {off} to come off", pct(f.upperLeft), pct(f.lowerRight)))
}

func (f *features) outOfBarrel() (Finding, bool) {
	return finding(PlungerOutOfBarrel, phrase.Say("evidence_load_lost", "the load is lost with {share} of the upstroke still to go", pct(f.letGo))),
		f.letGo > 0.08 && f.letGo > f.upperLeft && f.lowerRight < f.letGo
}

func (f *features) misshapen() (Finding, bool) {
	if f.climb > 0.25 {
		return finding(Unknown, phrase.Say("evidence_load_climbs",
			"the load climbs by a further {share} late in the upstroke, too gradually for a blow: look for a tight spot or a bad position signal", pct(f.climb))), true
	}
	return finding(Unknown, phrase.Say("evidence_load_wanders",
		"the load wanders by {share} of the card's height where it should be steady", pct(f.roughness))), f.roughness > rough
}

func (f *features) tagging() (Finding, bool) {
	blow := func(size, margin float64, pounding bool) bool {
		if pounding { // which leaves the rods ringing
			return size > 0.3 && margin > 0.1
		}
		// Friction's reversal overshoots at both ends of the stroke alike, and a blow at one.
		return size > 0.09 && margin > max(0.05, size/3) && (size > 0.2 || min(f.dip, f.spike) < 0.8*size)
	}
	if f.dip > f.spike {
		// Even a slight pound rings until the bottom of the stroke.
		late := f.fillage < 0.7 || f.lowerRight > f.upperLeft+0.04
		return finding(TaggingDown, phrase.Say("evidence_load_dips",
				"the load dips sharply, by {share} of the fluid load, at the bottom of the stroke", pct(f.dip))),
			f.dip > 0.115 && blow(f.dip, f.dipMargin, late)
	}
	return finding(TaggingUp, phrase.Say("evidence_load_spikes", "the load spikes by {share} of the fluid load at the top of the stroke", pct(f.spike))), blow(f.spike, f.spikeMargin, f.fillage < 0.7)
}

func (f *features) underfilled() (Finding, bool) {
	void := 1 - f.fillage
	if f.lowerRight < 0.13+f.upperLeft*0.6 || f.lowerLeft > 0.08 && f.lowerRight < 2*f.lowerLeft {
		return Finding{}, false
	}
	if f.release < 0.03+0.12*void {
		return finding(FluidPound, phrase.Say("evidence_sudden_release",
			"the plunger stays loaded for {void} of the downstroke, then sheds the load within {release} of it", pct(void), pct(f.release))), true
	}
	return finding(GasInterference, phrase.Say("evidence_gradual_release",
		"the load comes off gradually over the first {void} of the downstroke, as when gas is compressed", pct(void))), true
}

func (f *features) leaking() (Finding, bool) {
	upper, lower := f.upperLeft+f.upperRight, f.lowerLeft+f.lowerRight
	if upper > lower {
		return finding(TravellingValveLeak, phrase.Say("evidence_upper_corners",
			"the upper corners are rounded: the load comes on {late} of the stroke late and fades {early} early", pct(f.upperLeft), pct(f.upperRight))), upper > lower+0.09 && min(f.upperLeft, f.upperRight) > 0.02
	}
	return finding(StandingValveLeak, phrase.Say("evidence_lower_corners",
		"the lower corners are rounded: the load comes off {late} of the stroke late and returns {early} early", pct(f.lowerRight), pct(f.heel))), lower > upper+0.085 && f.lowerRight > 0.02 && f.heel > max(0.04, f.lowerRight/2.5)
}

func (f *features) leaning() (Finding, bool) {
	return finding(TubingMovement, phrase.Say("evidence_sides_lean",
		"both sides lean alike: the load takes {on} of the stroke to come on and {off} to come off", pct(f.upperLeft), pct(f.lowerRight))), min(f.upperLeft, f.lowerRight) > 0.055 && f.upperLeft-f.lowerLeft+f.lowerRight-f.upperRight > 0.1
}

func (f *features) full() (Finding, bool) {
	return finding(Normal, phrase.Say("evidence_square",
		"the card is square: the load comes on within {on} of the stroke and off within {off}", pct(f.upperLeft), pct(f.lowerRight))), max(f.upperLeft, f.upperRight, f.lowerLeft) < 0.12 && f.lowerRight < 0.15
}

// idle judges a card on which the pump does little or no work. Its shape is
// then mostly noise and friction, so only its size and level count.
func (c Card) idle(o *outline) (Finding, bool) {
	expected, weight := float64(c.FluidLoad), float64(c.RodWeight)
	// The thickest twentieth, since a nearly empty pump is thin everywhere else.
	size := o.thickness().quantile(0, 1, 0.95) / expected
	high, low := o.upper.median(0.1, 0.9), o.lower.median(0.1, 0.9)
	thin := size < 1.0/3
	switch {
	case weight == 0:
		return finding(RodParted, phrase.Say("evidence_thin", "the load changes by only {share} of the expected fluid load", pct(size))), thin
	case high < -0.1*weight && size < 1, high < -0.25*weight:
		return finding(RodParted, phrase.Say("evidence_below_rod_weight_by", "even on the upstroke the load is {share} short of the rods' own weight", pct(-high/weight))), true
	case thin && low > 0.5*expected:
		return finding(Unknown, phrase.Say("evidence_never_unloads",
			"the fluid load never leaves the plunger: the pump is empty or gas-locked, or the load cell reads high")), true
	case size < 0.12, thin && high+low < 0:
		return finding(RodParted, phrase.Say("evidence_rod_weight_only",
			"the rods carry no more than their own weight, and the load changes by only {share} of the expected fluid load: they have parted near the pump, or the pump lifts nothing", pct(size))), true
	case size < 0.6 && high+low < 0:
		return finding(Unknown, phrase.Say("evidence_small_and_low",
			"the card is small and sits low: the rods have parted near the pump, or the fluid is high and the load cell reads low")), true
	case high < 0:
		return finding(Unknown, phrase.Say("evidence_below_rod_weight",
			"even on the upstroke the load is less than the rods' own weight: they have parted, or the load cell reads low")), true
	}
	return Finding{}, false
}
