package monitor

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/web/api"
)

var (
	// ErrNotNow means that the tong's present state forbids an action.
	ErrNotNow = errors.New("refused")
	// ErrBadConnection means that the connection asked for cannot be run.
	ErrBadConnection = errors.New("cannot run this connection")

	errMakingUp = fmt.Errorf("%w: a make-up is under way; slack the line, wait for its verdict, and try again", ErrNotNow)
)

func (m *Monitor) tongNamed(name string) (*tong, error) {
	for _, w := range m.watches {
		if t, ok := w.watcher.(*tong); ok && w.name == name {
			return t, nil
		}
	}
	return nil, fmt.Errorf("%w: no tong is named %.64q", ErrNoAsset, name)
}

// SwitchConnection has a tong judge by another connection from its next
// make-up on, and journals who said so.
func (m *Monitor) SwitchConnection(now time.Time, name string, to api.Switch, by string) error {
	t, err := m.tongNamed(name)
	if err != nil {
		return err
	}
	c, err := t.choose(to)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrBadConnection, err)
	}
	// A load that is slack for heavy pipe may be a pull on light pipe.
	_, torque := t.torqueOf(t.load)
	pulling := torque > cmp.Or(float64(t.cfg.PullThreshold), pullShare*float64(c.Window.Low))
	if !t.detector.Idle() || pulling && now.Sub(t.load.claimed.time) <= t.load.patience() {
		return errMakingUp
	}
	r := m.action(now, name, "connection_switched", by)
	r.AddText("previous", t.runningChoice().Name)
	t.kept.Switch = &keptSwitch{To: c, From: pipeOf(t.filed.Connection)}
	if len(t.filed.Choices) > 0 && c.Name == t.filed.Choices[0].Name {
		t.kept.Switch = nil
	}
	t.run()
	t.describeChoice(r)
	m.keepTong(t, r)
	m.board.Define(now, name, t.cfg.Alarms, t.define)
	return nil
}

func (t *tong) choose(to api.Switch) (config.Choice, error) {
	described := to.Type+to.OD+to.ID+to.Service != ""
	if described == (to.Connection != "") {
		return config.Choice{}, errors.New(`give either "connection", a listed name, or "type", "od" and "id"`)
	}
	if described {
		c, err := t.filed.Unlisted(to.Type, to.OD, to.ID, to.Service)
		if err != nil {
			return config.Choice{}, err
		}
		// The spaces keep this name apart from every listed one.
		return config.Choice{Name: pipeOf(c).describe(t.out), Connection: *c}, t.filed.CanJudge(c)
	}
	var names []string
	for _, c := range t.choices() {
		if strings.EqualFold(c.Name, to.Connection) {
			return c, nil
		}
		names = append(names, c.Name)
	}
	return config.Choice{}, fmt.Errorf("%.64q is not listed; the tong has: %s", to.Connection, cmp.Or(strings.Join(names, ", "), "none"))
}

// choices are the listed connections, and the running one if it is not among them.
func (t *tong) choices() []config.Choice {
	if s := t.kept.Switch; s != nil && t.listed(s.To.Name) < 0 {
		return append(slices.Clone(t.filed.Choices), s.To)
	}
	return t.filed.Choices
}

func (t *tong) listed(name string) int {
	return slices.IndexFunc(t.filed.Choices, func(c config.Choice) bool { return strings.EqualFold(c.Name, name) })
}

func (t *tong) runningChoice() (c config.Choice) {
	if t.kept.Switch != nil {
		return t.kept.Switch.To
	}
	if len(t.filed.Choices) > 0 {
		c = t.filed.Choices[0]
	}
	return c
}

// run puts the kept switch, or the lack of one, into effect.
func (t *tong) run() {
	t.cfg = t.filed
	if s := t.kept.Switch; s != nil {
		t.cfg.Connection, t.cfg.Alarms = &s.To.Connection, withoutTorqueLimits(t.filed.Alarms)
	}
	t.detector.Retune(t.tune())
}

// withoutTorqueLimits drops the limits that were written for the tong's own connection.
func withoutTorqueLimits(all config.Alarms) config.Alarms {
	all = maps.Clone(all)
	for _, name := range []string{overTorque, underTorque} {
		if a, ok := all[name]; ok {
			a.Limit = nil
			all[name] = a
		}
	}
	return all
}

func (t *tong) describeChoice(r *record.Record) {
	r.AddText("choice", t.runningChoice().Name)
	if c := t.cfg.Connection; c != nil {
		r.AddText("connection", c.Type)
		r.AddText("origin", c.Origin)
	}
	if w := t.window; w != nil {
		t.out.field("low", units.FtLbf).add(r, float64(w.Low))
		t.out.field("target", units.FtLbf).add(r, float64(w.Target))
		t.out.field("high", units.FtLbf).add(r, float64(w.High))
	}
}
