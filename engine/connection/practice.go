package connection

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"rigfloor/engine/units"
)

// Window is the range that a make-up torque must fall in.
type Window struct{ Low, Target, High units.Torque }

// statedWindow returns the window between a maker's minimum and maximum, with
// its target midway.
func statedWindow(low, high units.Torque) (Window, error) {
	switch {
	case !positive(low):
		return Window{}, errors.New("the low torque must be a number above zero")
	case !positive(high) || high <= low:
		return Window{}, errors.New("the high torque must be a number above the low torque")
	}
	return between(low, high), nil
}

func between(low, high units.Torque) Window {
	return Window{Low: low, Target: low + (high-low)/2, High: high}
}

// positive is false for NaN and infinity too.
func positive[Q ~float64](q Q) bool { return q > 0 && q <= math.MaxFloat64 }

// Practice says how a joint is made up. The zero Practice is API RP 7G, with
// a friction factor of 1 and steel of 120,000 psi.
type Practice struct {
	Method Method
	// FrictionFactor is the thread compound's. It multiplies every torque,
	// a stated one too.
	FrictionFactor float64
	YieldStrength  units.Pressure
	// StressLow and StressHigh are the shares of yield for the Stress method,
	// by default 0.4 and 0.6.
	StressLow, StressHigh float64
	// Low and High are the maker's torques, for the Stated method.
	Low, High units.Torque
}

// WithDefaults returns the practice with the figures that zeros stand for.
func (p Practice) WithDefaults() Practice {
	p.FrictionFactor = cmp.Or(p.FrictionFactor, 1)
	p.YieldStrength = cmp.Or(p.YieldStrength, toolJointSteel)
	p.StressLow, p.StressHigh = cmp.Or(p.StressLow, 0.4), cmp.Or(p.StressHigh, 0.6)
	return p
}

// validate wants the defaults filled in.
func (p Practice) validate() error {
	switch {
	case p.Method > Stated:
		return fmt.Errorf("unknown method %d", p.Method)
	case !(p.FrictionFactor >= 0.5 && p.FrictionFactor <= 4):
		return fmt.Errorf("the friction factor must be from 0.5 to 4, not %g: give the compound's factor, such as 1.15, and not a coefficient of friction", p.FrictionFactor)
	case !(p.YieldStrength >= 20_000 && p.YieldStrength <= 300_000):
		return fmt.Errorf("the yield strength must be from 20,000 to 300,000 psi (138 to 2068 MPa), not %.6g psi: check its unit", p.YieldStrength)
	case !(p.StressLow >= 0.01 && p.StressLow < p.StressHigh && p.StressHigh <= 1):
		return fmt.Errorf("the stress must rise from low to high within 1%% to 100%% of yield, not from %.4g%% to %.4g%%", 100*p.StressLow, 100*p.StressHigh)
	}
	return nil
}

// StatedWindow returns the maker's window times the friction factor. It needs
// no geometry, so it serves premium and double-shoulder connections.
func (p Practice) StatedWindow() (Window, error) {
	p = p.WithDefaults()
	if err := p.validate(); err != nil {
		return Window{}, err
	}
	if p.Low == 0 && p.High == 0 {
		return Window{}, errors.New("the stated method needs the maker's low and high torque")
	}
	factor := units.Torque(p.FrictionFactor)
	return statedWindow(factor*p.Low, factor*p.High)
}

// window wants the defaults filled in.
func (p Practice) window(j Joint, s sections) (Window, error) {
	var low, high units.Torque
	switch p.Method {
	case RP7G:
		least, most := j.makeUpStress(p.YieldStrength)
		low, high = s.torqueAt(least), s.torqueAt(most)
	case Field:
		var err error
		if low, high, err = fieldBand(min(s.pinArea, s.boxArea)); err != nil {
			return Window{}, err
		}
	case Goodman:
		low = j.closingTorque(s)
		high = collarTolerance * low
	case Stress:
		yield := s.torqueAt(p.YieldStrength)
		low, high = units.Torque(p.StressLow)*yield, units.Torque(p.StressHigh)*yield
	case Stated:
		return p.StatedWindow()
	}
	factor := units.Torque(p.FrictionFactor)
	return between(factor*low, factor*high), nil
}

// Stresses of API RP 7G, in psi.
const (
	toolJointSteel  units.Pressure = 120_000
	collarSteel     units.Pressure = 100_000 // the weakest that the collar stresses are meant for
	collarStress    units.Pressure = 62_500
	collarStressH90 units.Pressure = 56_200
	collarTolerance                = 1.10
)

// makeUpStress returns the stress in the weaker member at each edge of the window.
func (j Joint) makeUpStress(yield units.Pressure) (low, high units.Pressure) {
	if j.Service == ToolJoint {
		return 0.5 * yield, 0.6 * yield
	}
	low = collarStress
	if j.Thread.Form == "H-90" {
		low = collarStressH90
	}
	low *= min(1, yield/collarSteel)
	return low, collarTolerance * low
}

// closingTorque is the least torque that keeps the shoulder closed in bending.
// It brings the pin to
//
//	Scr = 2.08e6 / (160 Ra Rc + 13) psi
//
// where Ra = Ap/Ab and Rc = Dp/OD. Those two ratios are reconstructed.
func (j Joint) closingTorque(s sections) units.Torque {
	areas, diameters := s.pinArea/s.boxArea, j.Thread.pinRootAt(pinSection)/float64(j.OD)
	return units.Torque(2.08e6 / (160*areas*diameters + 13) * s.pinArea * s.lever)
}
