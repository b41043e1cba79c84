package generate

import (
	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

// grafanaVersion is that of the Compose stack. Grafana takes an XY chart
// without a version for one in its old format, and drops its settings.
const grafanaVersion = "12.2.0"

// Widths, on Grafana's grid.
const (
	full  = 24
	half  = 12
	third = 8
)

// panel is what every kind of panel has. look holds the options of its kind.
type panel struct {
	id            uint32
	title, about  string
	width, height uint32
	look          cog.Builder[dashboard.Panel]
	queries       []query
	columns       []column
	transforms    []transform
}

func (p panel) sized(width, height uint32) panel {
	p.width, p.height = width, height
	return p
}

func (p panel) noting(about string) panel {
	p.about = about
	return p
}

// Build implements the SDK's builder interface.
func (p panel) Build() (dashboard.Panel, error) {
	out, err := p.look.Build()
	if err != nil {
		return out, err
	}
	out.Id, out.Title, out.PluginVersion = &p.id, &p.title, new(grafanaVersion)
	if p.about != "" {
		out.Description = &p.about
	}
	out.GridPos = &dashboard.GridPos{W: p.width, H: p.height}
	out.Datasource, out.Transformations = &datasource, p.transforms
	for i, q := range p.queries {
		q.RefID = string(rune('A' + i))
		out.Targets = append(out.Targets, q)
	}
	for _, c := range p.columns {
		out.FieldConfig.Overrides = append(out.FieldConfig.Overrides, c.overrides()...)
	}
	return out, nil
}
