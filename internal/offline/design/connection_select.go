package design

import (
	"fmt"
	"strings"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
)

// Selection is the connections that fit a collar, best first.
type Selection struct {
	OD, ID     units.Length
	Candidates []connection.Candidate
}

// List is the selection for JSON, where each entry carries its own caution.
func (sel Selection) List() sheet.Table {
	t := sel.table()
	t.Columns = append(t.Columns, sheet.Column{Key: "target"}, sheet.Column{Key: "caution"})
	for i, c := range sel.Candidates {
		t.Rows[i] = append(t.Rows[i], ftLbf(c.Window.Target), sheet.TextIfAny(c.Thread.Caution))
	}
	return t
}

func (sel Selection) table() sheet.Table {
	t := sheet.Table{Title: "Connections that fit, best first", Columns: []sheet.Column{
		{Key: "type", Label: "Type"}, {Key: "bending_strength_ratio", Label: "Ratio"}, {Key: "weaker_in_bending", Label: "Weaker"},
		{Key: "low", Label: "Low"}, {Key: "high", Label: "High"}, {Key: "other_names", Label: "Also called"},
	}}
	for _, c := range sel.Candidates {
		t.Rows = append(t.Rows, []sheet.Value{
			sheet.Text(c.Thread.Name), sheet.Number(c.BendingStrengthRatio), sheet.Text(string(c.WeakerInBending())),
			ftLbf(c.Window.Low), ftLbf(c.Window.High), sheet.Text(strings.Join(c.OtherNames, ", ")),
		})
	}
	return t
}

// Sheet lays out the selection.
func (sel Selection) Sheet() *sheet.Sheet {
	s := &sheet.Sheet{Title: "Connections for a drill collar", Tables: []sheet.Table{sel.table()}, Method: []string{
		"A connection fits if it leaves a wall of 1/8 in (3.2 mm) at the face of the box and 1/16 in (1.6 mm) at the nose of the pin.",
		"The best has the bending strength ratio nearest 2.5. From 2.25 to 2.75 it is balanced.",
		"Torques are by API RP 7G for drill collars, with a friction factor of 1.",
	}}
	s.Input("od", "Outside diameter", sheet.Quantity(sel.OD, units.In))
	s.Input("id", "Inside diameter", sheet.Quantity(sel.ID, units.In))
	if len(sel.Candidates) == 0 {
		s.Warnings = []string{"No connection in the catalog fits these diameters. Check them and their units."}
		return s
	}
	best := sel.Candidates[0]
	ratio := sheet.Number(best.BendingStrengthRatio)
	s.Result("best", "Best connection", sheet.Text(best.Thread.Name))
	s.AtLeast("box_bending", "Its ratio, for the box", ratio, sheet.Number(connection.MinBalancedRatio))
	s.AtMost("pin_bending", "Its ratio, for the pin", ratio, sheet.Number(connection.MaxBalancedRatio))
	if best.WeakerInBending() != connection.Balanced {
		s.Warnings = append(s.Warnings, "No connection that fits is balanced on this collar.")
	}
	s.Warnings = append(s.Warnings, sel.cautions()...)
	return s
}

// cautions gives each doubt once, with the types that share it.
func (sel Selection) cautions() []string {
	var doubts []string
	names := map[string][]string{}
	for _, c := range sel.Candidates {
		if doubt := c.Thread.Caution; doubt != "" {
			if names[doubt] == nil {
				doubts = append(doubts, doubt)
			}
			names[doubt] = append(names[doubt], c.Thread.Name)
		}
	}
	for i, doubt := range doubts {
		doubts[i] = fmt.Sprintf("Catalog data for %s: %s. Check against the maker's table.", strings.Join(names[doubt], ", "), doubt)
	}
	return doubts
}

// Figure draws the ratios of the best ten.
func (sel Selection) Figure() plot.Figure {
	p := plot.Panel{X: "Bending strength ratio", Marks: []plot.Level{
		{Label: "Box weaker below", At: connection.MinBalancedRatio}, {Label: "Pin weaker above", At: connection.MaxBalancedRatio},
	}}
	for _, c := range sel.Candidates[:min(10, len(sel.Candidates))] {
		p.Bars = append(p.Bars, plot.Bar{Label: c.Thread.Name, Value: c.BendingStrengthRatio, Bad: c.WeakerInBending() != connection.Balanced})
	}
	return plot.Figure{Title: "Connections that fit, best first", Panels: []plot.Panel{p}}
}
