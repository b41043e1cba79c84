package tong

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

var errMakingUp = phrase.Say("making_up", "a make-up is under way; slack the line, wait for its verdict, and try again").Under(monitor.ErrNotNow)

// Switch asks for a listed connection by name, or for one of the catalog.
type Switch struct {
	Connection string `json:"connection,omitempty"`
	Type       string `json:"type,omitempty"`
	OD         string `json:"od,omitempty"`
	ID         string `json:"id,omitempty"`
	Service    string `json:"service,omitempty"`
}

// switchConnection has the tong judge by another connection from its next
// make-up on, and journals who said so.
func (t *watcher) switchConnection(now time.Time, by string, to Switch) (monitor.Reply, error) {
	c, err := t.choose(to)
	if err != nil {
		return nil, monitor.Refuse(phrase.Say("bad_connection", "cannot run this connection: {problem}").With("problem", phrase.Of(err)))
	}
	// A load that is slack for heavy pipe may be a pull on light pipe.
	_, torque := t.torqueOf(t.load)
	pulling := torque > cmp.Or(float64(t.cfg.PullThreshold), pullShare*float64(c.Window.Low))
	if !t.detector.Idle() || pulling && now.Sub(t.load.Claimed.Time) <= t.load.Patience() {
		return nil, errMakingUp
	}
	r := t.Action(now, switched, by)
	oldChoice.Add(r, t.runningChoice().Name)
	t.kept.Switch = &keptSwitch{To: c, From: pipeOf(t.filed.Connection)}
	if len(t.filed.Choices) > 0 && c.Name == t.filed.Choices[0].Name {
		t.kept.Switch = nil
	}
	t.run()
	t.describeChoice(r)
	t.keep(r.Record)
	t.Redefine(now, t.Define)
	return monitor.ReplyWith(t.state()), nil
}

func (t *watcher) choose(to Switch) (Choice, error) {
	described := to.Type+to.OD+to.ID+to.Service != ""
	if described == (to.Connection != "") {
		return Choice{}, phrase.Say("connection_or_type", `give either "connection", a listed name, or "type", "od" and "id"`)
	}
	if described {
		c, err := t.filed.Unlisted(to.Type, to.OD, to.ID, to.Service)
		if err != nil {
			return Choice{}, err
		}
		// The spaces keep this name apart from every listed one.
		return Choice{Name: pipeOf(c).describe(t.Units), Connection: *c}, t.filed.CanJudge(c)
	}
	var names []string
	for _, c := range t.choices() {
		if strings.EqualFold(c.Name, to.Connection) {
			return c, nil
		}
		names = append(names, c.Name)
	}
	return Choice{}, phrase.Say("not_listed", "{connection} is not listed; the tong has: {listed}", language.Quote(to.Connection)).
		With("listed", cmp.Or(phrase.Raw(strings.Join(names, ", ")), phrase.Say("none", "none")))
}

// choices are the listed connections, and the running one if it is not among them.
func (t *watcher) choices() []Choice {
	if s := t.kept.Switch; s != nil && t.listed(s.To.Name) < 0 {
		return append(slices.Clone(t.filed.Choices), s.To)
	}
	return t.filed.Choices
}

func (t *watcher) listed(name string) int {
	return slices.IndexFunc(t.filed.Choices, func(c Choice) bool { return strings.EqualFold(c.Name, name) })
}

func (t *watcher) runningChoice() (c Choice) {
	if t.kept.Switch != nil {
		return t.kept.Switch.To
	}
	if len(t.filed.Choices) > 0 {
		c = t.filed.Choices[0]
	}
	return c
}

// run puts the kept switch, or the lack of one, into effect.
func (t *watcher) run() {
	t.cfg = t.filed
	if s := t.kept.Switch; s != nil {
		t.cfg.Connection, t.cfg.Alarms = &s.To.Connection, withoutTorqueLimits(t.filed.Alarms)
	}
	t.Overrides = t.cfg.Alarms
	t.detector.Retune(t.tune())
}

// withoutTorqueLimits drops the limits that were written for the tong's own connection.
func withoutTorqueLimits(all config.Alarms) config.Alarms {
	all = maps.Clone(all)
	for _, name := range []string{overTorque.Alarm, underTorque.Alarm} {
		if a, ok := all[name]; ok {
			a.Limit = nil
			all[name] = a
		}
	}
	return all
}

func (t *watcher) describeChoice(r record.Draft) {
	newChoice.Add(r, t.runningChoice().Name)
	if c := t.cfg.Connection; c != nil {
		newType.Add(r, c.Type)
		NewOrigin.Say(r, c.OriginCode.Text(c.Origin))
	}
	if w := t.window; w != nil {
		newLow.Add(r, float64(w.Low))
		newTarget.Add(r, float64(w.Target))
		newHigh.Add(r, float64(w.High))
	}
}
