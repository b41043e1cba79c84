package design

import (
	"errors"
	"fmt"
	"strings"

	"rigfloor/engine/bolt"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
)

// BoltedJoint is a joint rated for one range of load.
type BoltedJoint struct {
	stated    bolt.Joint
	bolts     bolt.Assembly
	low, high units.Force
	rating    bolt.Rating
	// These are set if the load comes from a well's design.
	wellInputs []sheet.Line
	warnings   []string
}

// Bolts rates a joint under a load that swings from low to high.
func Bolts(j bolt.Joint, low, high units.Force) (*BoltedJoint, error) {
	bolts, err := j.Tighten()
	if err != nil {
		return nil, err
	}
	rating, err := bolts.Rate(low, high)
	if err != nil {
		return nil, err
	}
	return &BoltedJoint{stated: j, bolts: bolts, low: low, high: high, rating: rating, warnings: bolts.Warnings}, nil
}

// PitmanBolts rates a well's pitman joint under Mills's loads.
func PitmanBolts(w rodpump.Well) (*BoltedJoint, error) {
	m, err := rodpump.NewModel(w)
	if err != nil {
		return nil, err
	}
	if _, ok := m.PitmanBolts(); !ok {
		return nil, errors.New("the pitman force cannot be known: " + strings.Join(m.Warnings(), "; "))
	}
	d, err := m.Design(0, 0)
	if err != nil {
		return nil, err
	}
	low, high, ok := m.PitmanJointLoads(d.MinLoad, d.PeakLoad)
	if !ok {
		return nil, errors.New("the well's loads are out of range; see rigfloor design well")
	}
	b, err := Bolts(w.PitmanJoint.Joint, low, high)
	if err != nil {
		return nil, err
	}
	b.warnings = m.Warnings()
	b.wellInputs = []sheet.Line{
		{Key: "min_load", Label: "Minimum polished-rod load", Value: sheet.Quantity(d.MinLoad, units.Lbf), Note: "Mills"},
		{Key: "peak_load", Label: "Peak polished-rod load", Value: sheet.Quantity(d.PeakLoad, units.Lbf), Note: "Mills"},
		{Key: "load_share", Label: "Joint's share of the pitman force", Value: sheet.Percent(100 * w.PitmanJoint.LoadShare)},
	}
	return b, nil
}

// boltFactor is one of the five safety factors.
type boltFactor struct {
	key, label      string
	value, required float64
	advice          string // if it falls short
}

func (b *BoltedJoint) factors() []boltFactor {
	got, want := b.rating.Factors, b.bolts.Joint.Required
	return []boltFactor{
		{"fatigue", "Fatigue", got.Fatigue, want.Fatigue, "use more, larger or longer bolts"},
		{"yield", "Yield", got.Yield, want.Yield, "use more or stronger bolts, or less preload"},
		{"separation", "Separation", got.Separation, want.Separation, "use more or stronger bolts, or more preload"},
		{"thread_shear", "Thread shear", got.ThreadShear, want.ThreadShear, "below 1 the first thread yields and passes load to the next; use less preload or a coarser pitch"},
		{"torsion", "Torsion", got.Torsion, want.Torsion, "lubricate the thread and lower the wrench torque to match, or use less preload"},
	}
}

// Sheet lays out the calculation.
func (b *BoltedJoint) Sheet() *sheet.Sheet {
	s := &sheet.Sheet{
		Title:  fmt.Sprintf("Bolted joint of %s bolts, class %s", b.bolts.Thread.Name, b.bolts.Class.Name),
		Method: b.method(),
	}
	b.addInputs(s)
	b.addResults(s)
	s.Warnings = append(s.Warnings, b.warnings...)
	factors := b.factors()
	weakest := factors[0]
	for _, f := range factors {
		s.Result(f.key+"_factor", f.label+" factor", sheet.Number(f.value), noteIf(f.value == bolt.MaxFactor, "or more"))
		s.AtLeast(f.key, f.label+" factor", sheet.Number(f.value), sheet.Number(f.required))
		if f.value < f.required {
			s.Warnings = append(s.Warnings, fmt.Sprintf("the %s factor is too low: %s", strings.ToLower(f.label), f.advice))
		}
		if f.value/f.required < weakest.value/weakest.required {
			weakest = f
		}
	}
	s.Result("least_margin", "Least margin", sheet.Text(strings.ToLower(weakest.label)))
	return s
}

func noteIf(holds bool, note string) string {
	if holds {
		return note
	}
	return ""
}

func (b *BoltedJoint) addInputs(s *sheet.Sheet) {
	j, stated, class := b.bolts.Joint, b.stated, b.bolts.Class
	series, stiffness := "coarse", noteIf(stated.StiffnessFactor == 0, "default")
	if b.bolts.Thread.Fine {
		series = "fine"
	}
	s.Input("size", "Thread", sheet.Text(b.bolts.Thread.Name), series)
	s.Input("class", "Property class", sheet.Text(class.Name))
	s.Input("bolts", "Bolts", sheet.Number(j.Bolts))
	s.Inputs = append(s.Inputs, b.wellInputs...)
	s.Input("min_joint_load", "Least load on the joint", sheet.Quantity(b.low, units.Lbf))
	s.Input("max_joint_load", "Greatest load on the joint", sheet.Quantity(b.high, units.Lbf))
	if j.Grip != 0 {
		s.Input("grip", "Grip", sheet.Quantity(j.Grip, units.In))
		stiffness = "from the grip"
	}
	s.Input("proof_strength", "Proof stress Sp", sheet.Quantity(class.Proof, units.PSI), "ISO 898-1")
	s.Input("yield_strength", "Yield strength Sy", sheet.Quantity(class.Yield, units.PSI), "ISO 898-1")
	s.Input("tensile_strength", "Tensile strength Sut", sheet.Quantity(class.Tensile, units.PSI), "ISO 898-1")
	s.Input("endurance_limit", "Endurance limit Se", sheet.Quantity(j.EnduranceLimit, units.PSI), noteIf(stated.EnduranceLimit == 0, "estimated"))
	s.Input("stress_concentration", "Stress concentration Kf", sheet.Number(j.StressConcentration), noteIf(stated.StressConcentration == 0, "estimated"))
	s.Input("stiffness_factor", "Stiffness factor C", sheet.Number(j.StiffnessFactor), stiffness)
	s.Input("preload_share", "Preload, of the proof load", sheet.Percent(100*j.PreloadShare), noteIf(stated.PreloadShare == 0, "default"))
	s.Input("nut_factor", "Nut factor K", sheet.Number(j.NutFactor), noteIf(stated.NutFactor == 0, "default"))
	s.Input("torque_share", "Torque that twists the shank", sheet.Percent(100*j.TorqueShare), noteIf(stated.TorqueShare == 0, "default"))
}

func (b *BoltedJoint) addResults(s *sheet.Sheet) {
	a, r := b.bolts, b.rating
	s.Result("preload", "Preload Fi, each bolt", sheet.Quantity(a.Preload, units.Lbf))
	s.Result("wrench_torque", "Wrench torque T", sheet.QuantityIn(a.Torque, units.FtLbf, units.Nm))
	s.Result("stress_area", "Stress area At", sheet.Quantity(a.Thread.StressArea, units.In2))
	s.Result("root_diameter", "Root diameter dr", sheet.Quantity(a.Thread.RootDiameter, units.In))
	s.Result("min_bolt_force", "Least bolt force", sheet.Quantity(r.MinForce, units.Lbf))
	s.Result("max_bolt_force", "Greatest bolt force Fb", sheet.Quantity(r.MaxForce, units.Lbf))
	s.Result("mean_concentration", "Mean-stress concentration Kfm", sheet.Number(r.MeanConcentration))
	s.Result("initial_stress", "Root stress from preload σi", sheet.Quantity(r.Initial, units.PSI))
	s.Result("mean_stress", "Mean root stress σm", sheet.Quantity(r.Mean, units.PSI))
	s.Result("alternating_stress", "Alternating root stress σa", sheet.Quantity(r.Alternating, units.PSI))
}

func (b *BoltedJoint) method() []string {
	var method []string
	if b.wellInputs != nil {
		method = append(method, "The pitmans carry (load - B) A / (C sin β), in the linkage's letters. Each Mills load is taken at its worst crank angle, and to pull the joint apart.")
	}
	return append(method,
		"After Norton, Machine Design. The bolts share the load equally, P each, with no prying or shear.",
		fmt.Sprintf("Fi = %.4g Sp At and T = K Fi d. Fb = Fi + C P, or P once the joint has opened.", b.bolts.Joint.PreloadShare),
		"σa = Kf Fa / At, σm = Kfm Fm / At and σi = Kfm Fi / At. Kfm = (Sy - σa) At / Fm where the root yields, else Kf.",
		"Fatigue, by Goodman's line: Se (Sut - σi) / (Se (σm - σi) + Sut σa).",
		"Yield: Sy At / Fb. Separation: Fi / (P (1 - C)).",
		"Thread shear, with 38% of the force on the first thread: 0.577 Sy π dr 0.8 p / (0.38 Fb).",
		"Torsion while tightening: 0.577 Sy π dr³ / (16 share T).",
		"Unless stated, Kf = 5.7 + 0.06282 d (mm), and Se is for axial load at 90% reliability in dry air.",
	)
}

// Figure draws the safety factors, and the forces in the joint against its load.
func (b *BoltedJoint) Figure(system units.System) plot.Figure {
	return plot.Figure{
		Title:  fmt.Sprintf("Bolted joint: %d of %s, class %s", b.bolts.Joint.Bolts, b.bolts.Thread.Name, b.bolts.Class.Name),
		Panels: []plot.Panel{b.factorPanel(), b.forcePanel(system.Unit(units.Lbf))},
	}
}

func (b *BoltedJoint) factorPanel() plot.Panel {
	const longest = 4 // so that one large factor does not flatten the rest
	p := plot.Panel{
		Title: "Safety factors", X: fmt.Sprintf("Factor ÷ required factor (bars end at %d)", longest),
		Marks: []plot.Level{{Label: "required", At: 1}},
	}
	for _, f := range b.factors() {
		p.Bars = append(p.Bars, plot.Bar{
			Label: fmt.Sprintf("%s %.2f", f.label, f.value), Value: min(f.value/f.required, longest), Bad: f.value < f.required,
		})
	}
	return p
}

func (b *BoltedJoint) forcePanel(u units.Unit) plot.Panel {
	a := b.bolts
	count := units.Force(a.Joint.Bolts)
	in := func(f units.Force) float64 { return u.FromBase(float64(f)) }
	opens := count * a.Preload / units.Force(1-a.Joint.StiffnessFactor)
	tension, clamp := plot.Series{Label: "Bolt force"}, plot.Series{Label: "Clamping force", Dashed: true}
	for _, load := range []units.Force{max(min(b.low, 0), -count*a.Preload/units.Force(a.Joint.StiffnessFactor)), opens, 1.15 * max(opens, b.high)} {
		tension.Add(in(load), in(a.Tension(load)))
		clamp.Add(in(load), in(a.Tension(load)-load/count))
	}
	working := plot.Series{
		Label: "Least and greatest load", Points: true,
		X: plot.In(u, b.low, b.high), Y: plot.In(u, b.rating.MinForce, b.rating.MaxForce),
	}
	return plot.Panel{
		Title: "Forces at each bolt", X: "Load on the joint, " + u.String(), Y: "Force, " + u.String(),
		Series: []plot.Series{tension, clamp, working},
		Levels: []plot.Level{{Label: "yield", At: in(units.Force(float64(a.Class.Yield) * float64(a.Thread.StressArea)))}},
		Marks:  []plot.Level{{Label: "opens", At: in(opens)}},
	}
}
