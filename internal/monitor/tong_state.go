package monitor

import (
	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/web/api"
)

// TongState says what a tong is running, what else it could, and how it is zeroed.
func (m *Monitor) TongState(name string) (api.Tong, error) {
	t, err := m.tongNamed(name)
	if err != nil {
		return api.Tong{}, err
	}
	z := t.kept.Zero
	state := api.Tong{Name: name, Connection: t.runningChoice().Name, Choices: []api.Choice{}, ZeroBy: z.By, ZeroTime: z.Time}
	if zero := t.torque.unit.FromBase(z.Offset * t.lever()); m.system == units.Metric {
		state.ZeroKNm = &zero
	} else {
		state.ZeroFtLbf = &zero
	}
	for i, c := range t.choices() {
		choice := api.Choice{Name: c.Name, Description: pipeOf(&c.Connection).describe(t.out), Origin: c.Origin}
		if i == 0 && t.filed.Connection != nil {
			c.Window = overridden(c.Window, t.filed.Alarms)
		}
		if !t.cfg.Breakout {
			t.showWindow(&choice, c.Window)
		}
		state.Choices = append(state.Choices, choice)
	}
	return state, nil
}

func (t *tong) showWindow(c *api.Choice, w connection.Window) {
	shown := func(v units.Torque) float64 { return t.torque.unit.FromBase(float64(v)) }
	if t.out.system == units.Metric {
		c.LowKNm, c.TargetKNm, c.HighKNm = shown(w.Low), shown(w.Target), shown(w.High)
	} else {
		c.LowFtLbf, c.TargetFtLbf, c.HighFtLbf = shown(w.Low), shown(w.Target), shown(w.High)
	}
}
