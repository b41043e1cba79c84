package wellfile

import (
	"rigfloor/engine/rodpump"
	"rigfloor/internal/config"
)

func readWeights(v *config.Value) *rodpump.CrankWeights {
	var w rodpump.CrankWeights
	o := v.Object()
	config.Need(o, "weight", config.Positive(config.Force), &w.Weight)
	config.Get(o, "position", config.Positive(config.Length), &w.Position)
	config.Get(o, "innermost", config.Positive(config.Length), &w.Innermost)
	config.Get(o, "outermost", config.Positive(config.Length), &w.Outermost)
	o.Close()
	if !v.Given() {
		return nil
	}
	return &w
}
