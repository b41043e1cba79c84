package tong

import (
	"cmp"
	"strings"

	"rigfloor/engine/connection"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/text/language"
)

// Connection is the connection that a tong is making up.
type Connection struct {
	Type   string
	OD, ID units.Length // zero if only a stated window is known
	Window connection.Window
	Origin string // of the window, in words
	// OriginCode is zero in a switch that the first release kept.
	OriginCode language.Coded `json:",omitzero"`
}

// Choice is a connection that an operator can switch a tong to.
type Choice struct {
	Name string
	Connection
}

// readChoices reads a tong's own connection, then the others that it may run.
func readChoices(own, others *config.Value, t *Settings) {
	names := config.Namespace{}
	first := Choice{Name: "default"}
	o := own.Object()
	name := config.Get(o, "name", config.PlainName, &first.Name)
	names.Claim(name, first.Name)
	if t.Connection, t.Practice = readConnection(o); t.Connection != nil {
		first.Connection = *t.Connection
		t.Choices = []Choice{first}
	}
	for _, v := range others.List() {
		var c Choice
		o := v.Object()
		listed := config.Need(o, "name", config.PlainName, &c.Name)
		if names.Claim(listed, c.Name); listed.OK() && strings.EqualFold(c.Name, first.Name) {
			listed.Fail("%q is the name of the tong's own connection; choose another", c.Name)
		}
		joint, _ := readConnection(o)
		if joint == nil {
			continue
		}
		if err := t.CanJudge(joint); err != nil {
			v.Fail("%v", err)
		}
		c.Connection = *joint
		t.Choices = append(t.Choices, c)
	}
	if others.Given() && own.Absent() {
		others.Fail("needs `connection`, the one that the tong starts on")
	}
}

// CanJudge says why the tong's settings do not suit a connection.
func (t *Settings) CanJudge(c *Connection) error {
	if t.PullThreshold >= c.Window.Low && !t.Breakout {
		return phrase.Say("threshold_too_high", "the tong's pull_threshold is not below the window of {type}, so a loose make-up would go unseen; lower it", c.Type)
	}
	return nil
}

// Unlisted rates a catalog connection that the site file does not list, by the
// method and thread compound of the tong's own. use may be empty.
func (t *Settings) Unlisted(thread, od, id, use string) (*Connection, error) {
	f := ConnectionFile{Practice: t.Practice}
	f.Practice.YieldStrength, f.Practice.Low, f.Practice.High = 0, 0, 0
	if f.Practice.Method == connection.Stated {
		f.Practice.Method = connection.RP7G
	}
	var err error
	if f.Joint.Thread, err = connection.Lookup(thread); err != nil {
		return nil, phrase.Say("bad_type", "type: {detail}", err.Error())
	}
	if f.Joint.OD, err = config.Positive(config.Length).Parse(od); err != nil {
		return nil, phrase.Say("bad_od", "od: {detail}", err.Error())
	}
	if f.Joint.ID, err = config.Positive(config.Length).Parse(id); err != nil {
		return nil, phrase.Say("bad_id", "id: {detail}", err.Error())
	}
	if f.Joint.Service, err = service.Parse(cmp.Or(use, connection.ToolJoint.String())); err != nil {
		return nil, phrase.Say("bad_service", "service: {detail}", err.Error())
	}
	rating, err := f.Joint.RateBy(f.Practice)
	if err != nil {
		return nil, phrase.Say("bad_joint", "{detail}", err.Error())
	}
	return f.connection(rating.Window), nil
}
