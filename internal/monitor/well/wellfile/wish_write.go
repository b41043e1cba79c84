package wellfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/config/yamltree"
)

// addition is a line that a proposal adds to a section, or to the top level.
type addition struct{ section, line string }

// WellFile returns the text of a well file: every key of the wish as it was
// written, and what w, its proposal, adds.
func (p *Proposal) WellFile(w rodpump.Well, system units.System) string {
	lines, order := map[string][]string{}, []string{"", "unit", "pump", "fluid", "drive"}
	for _, e := range config.JoinNumbers(p.root.Entries) {
		switch key := yamltree.Fold(e.Key); {
		case e.Value.Kind == yamltree.Null:
		case slices.Contains(order, key):
			lines[key] = entryLines(e.Value)
		default:
			lines[""] = append(lines[""], plain(e.Key)+": "+flowText(e.Value))
		}
	}
	for _, a := range p.additions(w, system) {
		lines[a.section] = append(lines[a.section], a.line)
	}
	text := "# A proposal by rigfloor design well. Correct it to what is installed, above all\n" +
		"# the counterbalance, before a site file names it.\n"
	if !p.Carried {
		text += "# No unit carries this well within every limit. This one comes nearest.\n"
	}
	text += strings.Join(lines[""], "\n") + "\n"
	for _, section := range order[1:] {
		text += section + ":\n  " + strings.Join(lines[section], "\n  ") + "\n"
	}
	return text
}

func (p *Proposal) additions(w rodpump.Well, system units.System) (all []addition) {
	add := func(absent bool, section, key, value, note string) {
		if absent {
			all = append(all, addition{section, fmt.Sprintf("%s: %s   # %s", key, value, note)})
		}
	}
	in := func(v float64, oilfield units.Unit) string {
		u := system.Unit(oilfield)
		return strings.TrimSpace(fileNumber(u.FromBase(v)) + " " + u.String())
	}
	wish, unit := p.wish, rodpump.Unit{}
	if wish.Unit != nil {
		unit = *wish.Unit
	}
	add(w.Unit.Model != "" && unit.Model == "", "unit", "model", w.Unit.Model, "proposed")
	add(w.Unit.Dimensions != unit.Dimensions, "unit", "dimensions", "{R: "+in(float64(w.Unit.Dimensions.R), units.In)+"}", "proposed crank hole")
	if effect := w.Unit.CounterbalanceEffect; effect != nil {
		add(unit.CounterbalanceEffect == nil, "unit", "counterbalance_effect", in(float64(*effect), units.Lbf), "proposed")
	}
	add(wish.Speed == 0, "", "speed", in(float64(w.Speed), units.SPM), "proposed")
	add(wish.Pump.Plunger == 0, "pump", "plunger", in(float64(w.Pump.Plunger), units.In), "proposed")
	if len(wish.Rods) == 0 {
		all = append(all, addition{"", "rods:   # proposed, top to bottom"})
		for _, r := range w.Rods {
			all = append(all, addition{"", fmt.Sprintf("  - {diameter: %s, length: %s, grade: %s}",
				in(float64(r.Diameter), units.In), in(float64(r.Length), units.Ft), r.Grade)})
		}
	}
	add(wish.Fluid.SpecificGravity == 0, "fluid", "specific_gravity", in(w.Fluid.SpecificGravity, units.None), "assumed")
	add(wish.Drive.Speed == 0, "drive", "speed", in(float64(w.Drive.Speed), units.RPM), "assumed")
	add(wish.Drive.GearRatio == 0, "drive", "gear_ratio", in(w.Drive.GearRatio, units.None), "assumed")
	add(wish.Drive.UnitSheave == 0, "drive", "unit_sheave", in(float64(w.Drive.UnitSheave), units.In), "assumed")
	add(wish.Drive.BeltPower == 0, "drive", "belt_power", in(float64(w.Drive.BeltPower), units.HP), "assumed")
	return all
}

// fileNumber never ends in three decimals, which a reader could take for thousands.
func fileNumber(v float64) string {
	s := strconv.FormatFloat(v, 'g', 8, 64)
	if whole, decimals, _ := strings.Cut(s, "."); len(decimals) == 3 && whole != "0" {
		s += "0"
	}
	return s
}

func entryLines(n *yamltree.Node) (lines []string) {
	for _, e := range config.JoinNumbers(n.Entries) {
		if e.Value.Kind != yamltree.Null {
			lines = append(lines, plain(e.Key)+": "+flowText(e.Value))
		}
	}
	return lines
}

func flowText(n *yamltree.Node) string {
	switch n.Kind {
	case yamltree.Map:
		return "{" + strings.Join(entryLines(n), ", ") + "}"
	case yamltree.List:
		items := make([]string, len(n.Items))
		for i, item := range n.Items {
			items[i] = flowText(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	default:
		return plain(n.Text)
	}
}

var needsNoQuotes = regexp.MustCompile(`^-?\w[\w ./*%-]*$`)

func plain(s string) string {
	if needsNoQuotes.MatchString(s) {
		return s
	}
	return strconv.Quote(s)
}
