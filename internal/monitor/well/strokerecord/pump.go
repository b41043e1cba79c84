package strokerecord

import (
	"math"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

func addPump(d record.Draft, p *rodpump.PumpCard) {
	if p == nil {
		Diagnosis.Add(d, "unknown")
		return
	}
	PumpStroke.Add(d, float64(p.GrossStroke))
	FluidLoad.Add(d, record.Known(p.FluidLoad))
	Fillage.Add(d, record.Known(p.Fillage))
	Diagnosis.Add(d, p.Diagnosis.String())
	NetStroke.Add(d, record.Known(p.NetStroke))
	Production.Add(d, record.Known(p.Production))
	IntakePressure.Add(d, record.Known(p.IntakePressure))
	PolishedRodPower.Add(d, float64(p.PolishedRodPower))
	for i, rod := range p.Rods {
		if rod != nil {
			RodLoad.Member(Rod(i)).Add(d, rod.Load)
		}
	}
	Evidence.Say(d, p.Grounds)
}

// addPumpPoints rounds far below the method's error, since the store packs short decimals tightly.
func addPumpPoints(d record.Draft, p *rodpump.PumpCard) {
	if p == nil {
		return
	}
	perLength, perForce := 100.0, 1.0
	if d.Units == units.Metric {
		perLength, perForce = 10, 1000
	}
	record.AddColumn(d, PumpPosition, p.Position, func(v float64) float64 { return math.Round(v*perLength) / perLength })
	record.AddColumn(d, PumpLoad, p.Load, func(v float64) float64 { return math.Round(v*perForce) / perForce })
}
