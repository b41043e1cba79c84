package design

import (
	"cmp"
	"fmt"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

func wellRodLoading(s *sheet.Sheet, w rodpump.Well, d rodpump.Design) {
	s.Input("service_factor", "Rod service factor", sheet.Number(cmp.Or(w.ServiceFactor, 1)))
	table := sheet.Table{Key: "rod_loading", Title: "Rod loading at the top of each section, by Mills", Columns: []sheet.Column{
		{Key: "diameter", Label: "Diameter"}, {Key: "min_stress", Label: "Least"}, {Key: "peak_stress", Label: "Peak"},
		{Key: "allowed_stress", Label: "Allowed"}, {Key: "load", Label: "Load"},
	}}
	for i, l := range d.Rods {
		row := make([]sheet.Value, len(table.Columns))
		row[0] = sheet.Quantity(w.Rods[i].Diameter, units.In)
		table.Rows = append(table.Rows, row)
		if l == nil {
			s.Missing = append(s.Missing, sheet.Missing{
				Input: fmt.Sprintf("rods[%d].grade", i), NeededFor: "rod loading, which is known for steel of grade C, K or D",
			})
			continue
		}
		row[1], row[2] = sheet.Quantity(l.MinStress, units.PSI), sheet.Quantity(l.PeakStress, units.PSI)
		row[3], row[4] = sheet.Quantity(l.AllowedStress, units.PSI), sheet.Percent(l.Load)
		s.AtMost(fmt.Sprint("rod_", i+1), fmt.Sprint("Stress in rod section ", i+1), row[2], row[3])
	}
	s.Tables = append(s.Tables, table)
	s.Method = append(s.Method, "Allowed rod stress = (T / 4 + 0.5625 x least stress) x service factor, the modified Goodman line of API RP 11BR.")
}
