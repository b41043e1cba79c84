package connection

import (
	"fmt"

	"rigfloor/engine/units"
)

// A balanced drill collar connection has a bending strength ratio in this range.
const (
	MinBalancedRatio = 2.25
	MaxBalancedRatio = 2.75
)

// Joint is a pin and a box of one thread.
type Joint struct {
	Thread  Thread
	OD      units.Length // of the box, as measured: wear lowers the rating
	ID      units.Length // of the pin
	Service Service
}

func (j Joint) validate() error {
	t := j.Thread
	if err := t.validate(); err != nil {
		return err
	}
	if err := validateTube(j.OD, j.ID); err != nil {
		return err
	}
	// No box is this thick. Such an OD is millimetres written as inches.
	widest := 3 * t.Counterbore
	nose := units.Length(t.pinRootAt(t.PinLength))
	switch {
	case j.Service > DrillCollar:
		return fmt.Errorf("unknown service %d", j.Service)
	case j.OD <= t.Counterbore:
		return fmt.Errorf("the OD of %s leaves no box: it must be more than the %s counterbore, %s",
			describe(j.OD), t.Name, describe(t.Counterbore))
	case j.OD > widest:
		return fmt.Errorf("the OD of %s is too large for %s, whose limit is %s: check its unit",
			describe(j.OD), t.Name, describe(widest))
	case j.ID >= nose:
		return fmt.Errorf("the ID of %s cuts through the pin: it must be less than the %s thread root at the nose, %s",
			describe(j.ID), t.Name, describe(nose))
	}
	return nil
}

func validateTube(od, id units.Length) error {
	switch {
	case !positive(od):
		return fmt.Errorf("the OD must be above zero, not %s", describe(od))
	case !positive(id):
		return fmt.Errorf("the ID must be above zero, not %s", describe(id))
	case id >= od:
		return fmt.Errorf("the ID of %s must be less than the OD of %s", describe(id), describe(od))
	}
	return nil
}

// describe gives both systems, as the engine does not know which the user wrote.
func describe(l units.Length) string {
	return fmt.Sprintf("%.5g in (%.4g mm)", float64(l), units.Mm.FromBase(float64(l)))
}

// Service says what a connection joins, which sets its make-up stress.
type Service uint8

// The services. The zero Service is ToolJoint.
const (
	ToolJoint Service = iota
	DrillCollar
)

// ParseService reads "tool-joint" or "drill-collar", in any letter case, with
// a hyphen, a space or an underscore.
func ParseService(s string) (Service, error) {
	switch squeeze(s) {
	case "tooljoint":
		return ToolJoint, nil
	case "drillcollar", "collar":
		return DrillCollar, nil
	}
	return ToolJoint, fmt.Errorf("unknown service %.40q: write tool-joint or drill-collar", s)
}

// String returns the name that ParseService reads.
func (s Service) String() string {
	switch s {
	case ToolJoint:
		return "tool-joint"
	case DrillCollar:
		return "drill-collar"
	}
	return fmt.Sprintf("Service(%d)", uint8(s))
}
