package config

import "rigfloor/engine/rodpump"

func readWeights(v *Value) *rodpump.CrankWeights {
	var w rodpump.CrankWeights
	o := v.Object()
	Need(o, "weight", Positive(Force), &w.Weight)
	Get(o, "position", Positive(Length), &w.Position)
	Get(o, "innermost", Positive(Length), &w.Innermost)
	Get(o, "outermost", Positive(Length), &w.Outermost)
	o.Close()
	if !v.Given() {
		return nil
	}
	return &w
}
