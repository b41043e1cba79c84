package record

import (
	"slices"
	"time"

	"rigfloor/engine/units"
)

// Layout declares the fields of one sort of record, or the columns of a curve.
// Sparkplug births, the schemas and the reference are made from it.
type Layout struct {
	Kind    Kind
	Title   string // one word: "Makeup"; for a curve, its key
	Meaning string
	Fields  []*Spec
	Curve   *Layout // optional
	Always  bool    // of a curve: in every record
}

// Spec is the declaration of one field.
type Spec struct {
	// Name lacks the suffix of the unit. In a family, {} stands for the member.
	Name    string
	Meaning string
	Type    FieldType
	Unit    units.Unit // as in oilfield units; None where the key is the same in every system
	Label   string     // the unit of a number that is never converted, such as "h"
	Whole   bool       // a count
	Values  []string   // of a text that has only a few
	Format  string     // of a text, as JSON Schema names it
	Members string     // of a family, as a regular expression
	Always  bool       // in every record
	keys    [2]string  // by system, since a key is wanted for every sample
}

// Key returns the field's key in a system of units.
func (s *Spec) Key(system units.System) string { return s.keys[system] }

func (s *Spec) spec() *Spec { return s }

func (s Spec) keyed() *Spec {
	for _, system := range systems {
		s.keys[system] = s.Name + system.Unit(s.Unit).Suffix()
	}
	return &s
}

var systems = [...]units.System{units.Oilfield, units.Metric}

func (l *Layout) declare(s Spec) *Spec {
	l.Fields = append(l.Fields, s.keyed())
	return l.Fields[len(l.Fields)-1]
}

// Quantity declares a measure, given its oilfield unit. Its key ends in the site's unit.
func (l *Layout) Quantity(name string, oilfield units.Unit, meaning string) NumberField {
	return NumberField{l.declare(Spec{Name: name, Unit: oilfield, Meaning: meaning})}
}

// Number declares a number that is the same in every system of units.
func (l *Layout) Number(key, label, meaning string) NumberField {
	return NumberField{l.declare(Spec{Name: key, Label: label, Meaning: meaning})}
}

// Count declares a whole number.
func (l *Layout) Count(key, meaning string) NumberField {
	return NumberField{l.declare(Spec{Name: key, Whole: true, Meaning: meaning})}
}

// Family declares a measure that each of several parts has.
func (l *Layout) Family(name, members string, oilfield units.Unit, meaning string) Family {
	return Family{l.declare(Spec{Name: name, Members: members, Unit: oilfield, Meaning: meaning})}
}

// Text declares a text, with its values if it has only a few.
func (l *Layout) Text(key, meaning string, values ...string) TextField {
	return TextField{l.declare(Spec{Name: key, Type: Text, Values: values, Meaning: meaning})}
}

// Flag declares a field that is true or false.
func (l *Layout) Flag(key, meaning string) FlagField {
	return FlagField{l.declare(Spec{Name: key, Type: Flag, Meaning: meaning})}
}

// Always marks a field that no record of its layout lacks.
func Always[F interface{ spec() *Spec }](field F) F {
	field.spec().Always = true
	return field
}

// Allowing returns a copy of the layout in which a text has further values.
func (l *Layout) Allowing(f TextField, values ...string) *Layout {
	wider, spec := *l, *f.Spec
	spec.Values = slices.Concat(spec.Values, values)
	wider.Fields = slices.Clone(l.Fields)
	wider.Fields[slices.Index(l.Fields, f.Spec)] = &spec
	return &wider
}

// For lists the fields of an asset that has these parts.
func (l *Layout) For(parts []string) (fields []*Spec) {
	for _, s := range l.Fields {
		if s.Members == "" {
			fields = append(fields, s)
			continue
		}
		for _, part := range parts {
			fields = append(fields, Family{s}.Member(part).Spec)
		}
	}
	return fields
}

// Draft is a record being filled in, in a system of units.
type Draft struct {
	*Record
	Units units.System
}

// New starts a record of a device or asset.
func (l *Layout) New(name string, t time.Time, system units.System) Draft {
	r := &Record{Kind: l.Kind, Name: name, Time: t, Fields: make([]Field, 0, len(l.Fields))}
	if l.Kind.Class() != Series {
		r.ID = NewID()
	}
	return Draft{r, system}
}
