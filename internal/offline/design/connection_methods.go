package design

import (
	"fmt"

	"rigfloor/engine/connection"
	"rigfloor/internal/offline/sheet"
)

// rateBy rates the job by a method other than its own.
func (job ConnectionJob) rateBy(m connection.Method) (connection.Rating, error) {
	job.Practice.Method = m
	return job.rate()
}

// compareMethods sets all five windows side by side.
func compareMethods(s *sheet.Sheet, job ConnectionJob) {
	t := sheet.Table{Key: "methods", Title: "Methods side by side", Columns: []sheet.Column{
		{Key: "method", Label: "Method"}, {Key: "low", Label: "Low"}, {Key: "target", Label: "Target"}, {Key: "high", Label: "High"},
		{Key: "low_vs_rp7g", Label: "Low/RP 7G"}, {Key: "below_rp7g", Label: "Too loose"},
	}}
	for _, m := range connection.Methods() {
		row := make([]sheet.Value, len(t.Columns))
		r, err := job.rateBy(m)
		switch w := r.Window; {
		case err == nil:
			row = []sheet.Value{{}, ftLbf(w.Low), ftLbf(w.Target), ftLbf(w.High), sheet.Percent(float64(100 * w.Low / r.Minimum)), sheet.Bool(r.Loose)}
		case m == connection.Stated:
			s.Missing = append(s.Missing, sheet.Missing{Input: "the maker's low and high torque", NeededFor: "the stated method"})
		default:
			s.Method = append(s.Method, fmt.Sprintf("There is no %s window: %v.", m, err))
		}
		row[0] = sheet.Text(m.String())
		t.Rows = append(t.Rows, row)
	}
	s.Tables = append(s.Tables, t)
}

func connectionMethod(job ConnectionJob) []string {
	const stated = "stated: the maker's minimum and maximum."
	const common = "Targets lie midway. The friction factor multiplies every torque."
	if job.statedOnly() {
		return []string{stated, common}
	}
	rp7g := "rp7g: API RP 7G for a tool joint. S is 50% to 60% of yield."
	if job.Joint.Service == connection.DrillCollar {
		rp7g = "rp7g: API RP 7G for a drill collar. S is 62,500 psi (431 MPa), or 56,200 psi (387 MPa) for H-90, up to 10% more, " +
			"and less in proportion for steel below 100,000 psi (689 MPa)."
	}
	p := job.Practice.WithDefaults()
	method := []string{
		"Farr's formula: T = S A (p/2π + Rt f/cos θ + Rs f), where A is the lesser of the pin and box areas and f is 0.08.",
		rp7g,
		"field: older drill collar tables after A. P. Farr, interpolated at A.",
		"goodman: the least torque that keeps the shoulder closed in bending, up to 10% more. S = 2.08e6 / (160 Ra Rc + 13) psi on the pin, " +
			"with Ra = Ap/Ab and Rc = Dp/OD reconstructed.",
		fmt.Sprintf("stress: S is %.3g%% to %.3g%% of yield.", 100*p.StressLow, 100*p.StressHigh),
		stated, common,
		"The bending strength ratio is the section modulus of the box over that of the pin.",
	}
	if job.inCatalog() {
		method = append(method, "Thread dimensions are API Standard 7 figures, model-transcribed from a reprint.")
	}
	return method
}
