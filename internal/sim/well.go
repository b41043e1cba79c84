package sim

import (
	"math"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/wave"
	"rigfloor/engine/units"
	"rigfloor/internal/sim/downhole"
)

// PumpOff is the fault of a well that runs short of fluid and recovers, over and over.
const PumpOff = "pump_off"

const (
	pumpOffCycle   = 300.0 // s
	lowestFillage  = 0.6
	faultSeverity  = 0.5
	catchUpStrokes = 8 // after a pause, enough for the rods to settle
)

// Faults lists what the well can be made to do.
func Faults() []string {
	names := []string{PumpOff}
	for _, f := range downhole.Faults() {
		names = append(names, string(f))
	}
	return names
}

// polishedRod is what a dynamometer measures.
type polishedRod struct {
	position units.Length
	load     units.Force
}

// pumpingWell is a simulated well on a clock.
type pumpingWell struct {
	model    *rodpump.Model
	well     *downhole.Well
	pumpsOff bool

	step          int64 // of after; before is one earlier
	before, after wave.Point
}

func newPumpingWell(w rodpump.Well, fault string) (*pumpingWell, error) {
	model, err := rodpump.NewModel(w)
	if err != nil {
		return nil, err
	}
	c := downhole.Condition{Fault: downhole.Fault(fault), Severity: faultSeverity}
	if fault == PumpOff || c.Fault == downhole.Normal {
		c = downhole.Condition{Fault: downhole.Normal}
	}
	well, err := downhole.New(model, c)
	if err != nil {
		return nil, err
	}
	p := &pumpingWell{model: model, well: well, pumpsOff: fault == PumpOff, step: -catchUpStrokes * int64(well.Steps())}
	p.advance(0)
	return p, nil
}

// inflow is the share of the barrel that the reservoir can fill: all of it for
// 45 s, less and less until 135 s, and all of it again from 225 s.
func inflow(seconds float64) float64 {
	t := math.Mod(seconds, pumpOffCycle)
	shortage := max(0, min(1, (t-45)/90, (225-t)/30))
	return 1 - shortage*(1-lowestFillage)
}

// at returns the state at a time since the start. Time does not run backward:
// an earlier one gives the state within a step of the latest.
func (p *pumpingWell) at(elapsed time.Duration) polishedRod {
	steps := elapsed.Seconds() / p.well.Period().Seconds() * float64(p.well.Steps())
	p.advance(int64(math.Ceil(steps)))
	back := min(1, float64(p.step)-steps)
	return polishedRod{
		position: p.after.Position + units.Length(back)*(p.before.Position-p.after.Position),
		load:     p.after.Load + units.Force(back)*(p.before.Load-p.after.Load),
	}
}

func (p *pumpingWell) advance(to int64) {
	n := int64(p.well.Steps())
	// The rods soon forget, so most of the strokes that nobody read can be left out.
	if unread := (to - p.step) / n; unread > catchUpStrokes {
		p.step += (unread - catchUpStrokes) * n
	}
	for ; p.step < to; p.step++ {
		if p.pumpsOff && p.step%n == 0 {
			p.well.Starve(inflow(float64(p.step/n) * p.well.Period().Seconds()))
		}
		p.before, p.after = p.after, p.well.Step()
	}
}
