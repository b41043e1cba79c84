package tong

import (
	"time"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
)

// State is a tong's connection and zero. Torques come in the site's units only.
type State struct {
	Name string `json:"name"`
	// Connection names one of Choices.
	Connection string    `json:"connection"`
	Choices    []Offer   `json:"choices"`
	ZeroFtLbf  *float64  `json:"zero_ftlbf,omitempty"`
	ZeroKNm    *float64  `json:"zero_knm,omitempty"`
	ZeroBy     string    `json:"zero_by,omitempty"`
	ZeroTime   time.Time `json:"zero_time,omitzero"`
}

// Offer is a connection that a tong can run. A breakout tong's has no window.
type Offer struct {
	Name        string  `json:"name"`
	Description string  `json:"description"`
	Origin      string  `json:"origin"`
	LowFtLbf    float64 `json:"low_ftlbf,omitempty"`
	TargetFtLbf float64 `json:"target_ftlbf,omitempty"`
	HighFtLbf   float64 `json:"high_ftlbf,omitempty"`
	LowKNm      float64 `json:"low_knm,omitempty"`
	TargetKNm   float64 `json:"target_knm,omitempty"`
	HighKNm     float64 `json:"high_knm,omitempty"`
}

// state says what the tong is running, what else it could, and how it is zeroed.
func (t *watcher) state() State {
	z := t.kept.Zero
	state := State{Name: t.Name, Connection: t.runningChoice().Name, Choices: []Offer{}, ZeroBy: z.By, ZeroTime: z.Time}
	if zero := t.Units.Unit(units.FtLbf).FromBase(z.Offset * t.lever()); t.Units == units.Metric {
		state.ZeroKNm = &zero
	} else {
		state.ZeroFtLbf = &zero
	}
	for i, c := range t.choices() {
		choice := Offer{Name: c.Name, Description: pipeOf(&c.Connection).describe(t.Units), Origin: c.Origin}
		if i == 0 && t.filed.Connection != nil {
			c.Window = overridden(c.Window, t.filed.Alarms)
		}
		if !t.cfg.Breakout {
			t.showWindow(&choice, c.Window)
		}
		state.Choices = append(state.Choices, choice)
	}
	return state
}

func (t *watcher) showWindow(c *Offer, w connection.Window) {
	shown := func(v units.Torque) float64 { return t.Units.Unit(units.FtLbf).FromBase(float64(v)) }
	if t.Units == units.Metric {
		c.LowKNm, c.TargetKNm, c.HighKNm = shown(w.Low), shown(w.Target), shown(w.High)
	} else {
		c.LowFtLbf, c.TargetFtLbf, c.HighFtLbf = shown(w.Low), shown(w.Target), shown(w.High)
	}
}

// StateOf returns the state of a tong. Only the goroutine that owns m may call it.
func StateOf(m *monitor.Monitor, name string) (State, error) {
	w, err := m.Watcher(Kind, name)
	if err != nil {
		return State{}, err
	}
	return w.(*watcher).state(), nil
}
