package strokerecord

import (
	"fmt"
	"math"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

func (b builder) addPump(p *rodpump.PumpCard) {
	if p == nil {
		b.AddText("diagnosis", "unknown")
		return
	}
	add(b, "pump_stroke", units.In, &p.GrossStroke)
	add(b, "fluid_load", units.Lbf, p.FluidLoad)
	add(b, "fillage", units.Pct, p.Fillage)
	b.AddText("diagnosis", p.Diagnosis.String())
	add(b, "net_stroke", units.In, p.NetStroke)
	add(b, "production", units.BPD, p.Production)
	add(b, "intake_pressure", units.PSI, p.IntakePressure)
	add(b, "polished_rod_power", units.HP, &p.PolishedRodPower)
	for i, rod := range p.Rods {
		if rod != nil {
			add(b, fmt.Sprintf("rod%d_load", i+1), units.Pct, &rod.Load)
		}
	}
	if p.Evidence != "" {
		b.AddText("evidence", p.Evidence)
	}
}

// addPumpPoints rounds far below the method's error, since the store packs short decimals tightly.
func (b builder) addPumpPoints(p *rodpump.PumpCard) {
	if p == nil {
		return
	}
	perLength, perForce := 100.0, 1.0
	if b.system == units.Metric {
		perLength, perForce = 10, 1000
	}
	addRounded(b, "pump_position", units.In, p.Position, func(v float64) float64 { return math.Round(v*perLength) / perLength })
	addRounded(b, "pump_load", units.Lbf, p.Load, func(v float64) float64 { return math.Round(v*perForce) / perForce })
}
