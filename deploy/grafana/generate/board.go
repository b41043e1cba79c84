package generate

import (
	"cmp"
	"fmt"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"

	"rigfloor/internal/record"
)

const project = "rigfloor" // the tag of every dashboard, and the provisioned data source

var datasource = common.DataSourceRef{Type: new("influxdb"), Uid: new("${datasource}")}

// document is the classic format. The one that the SDK prefers is experimental in Grafana 12.2.
type document = dashboard.Dashboard //nolint:staticcheck // see above

// board is one dashboard.
type board struct {
	name, title, about string
	since, refresh     string
	scope              scope
	// marked picks the alarms that are drawn on the charts, if not those of the scope.
	marked string
	// lookups are hidden variables, which the panels' queries use.
	lookups []lookup
	panels  []panel
}

// lookup is a variable that a query fills.
type lookup struct{ name, query string }

// Build keeps the variable out of the URL, so that only its query can set it.
func (l lookup) Build() (dashboard.VariableModel, error) {
	v, err := queryVariable(l.name, "", false, l.query).Hide(dashboard.VariableHideHideVariable).Build()
	v.SkipUrlSync = new(true)
	return v, err
}

// scope is what a dashboard's site and asset variables choose from.
type scope struct {
	variable, label string
	from            string // the measurements that list the assets
	only            string // a condition on their names, if any
	manySites       bool
	manyAssets      bool
}

// matches compares a tag with a variable. Grafana's regex format escapes the
// slash and all that is special, so no value can end the pattern.
func matches(tag, variable string) string {
	return fmt.Sprintf(`%q =~ /^${%s:regex}$/`, tag, variable)
}

var atSite = matches("site", "site")

// chosen is the condition that picks the chosen assets.
func (s scope) chosen() string { return and(atSite, matches("name", s.variable)) }

// during is chosen, within the dashboard's time range.
func (s scope) during() string { return and(s.chosen(), inRange) }

func uid(name string) string { return project + "-" + name }

func (b board) build() (document, error) {
	s := b.scope
	d := dashboard.NewDashboardBuilder(b.title). //nolint:staticcheck // see document
							Uid(uid(b.name)).
							Description(b.about).
							Tags([]string{project}).
							Time("now-"+b.since, "now").
							Refresh(b.refresh).
							Tooltip(dashboard.DashboardCursorSyncCrosshair).
							Link(dashboard.NewDashboardLinkBuilder(project).Type(dashboard.DashboardLinkTypeDashboards).Tags([]string{project}).KeepTime(true)).
							WithVariable(dashboard.NewDatasourceVariableBuilder("datasource").Label("Data source").Type("influxdb").Current(option(project, project))).
							WithVariable(queryVariable("site", "Site", s.manySites, tagValues(s.from, "site", inRange))).
							WithVariable(queryVariable(s.variable, s.label, s.manyAssets, tagValues(s.from, "name", and(atSite, s.only, inRange)))).
							Annotation(b.alarmMarks())
	for _, l := range b.lookups {
		d.WithVariable(l)
	}
	for i, p := range b.panels {
		p.id = uint32(i + 1)
		d.WithPanel(p)
	}
	out, err := d.Build()
	if err != nil {
		return out, err
	}
	// The SDK's default tucks these away in a menu.
	out.Links[0].Placement, out.Annotations.List[0].Placement = nil, nil
	return out, nil
}

// tagValues needs a time range in where: without one, InfluxDB 3 looks back a day.
func tagValues(from, tag, where string) string {
	return fmt.Sprintf(`SHOW TAG VALUES FROM %s WITH KEY = %q WHERE %s`, from, tag, where)
}

func queryVariable(name, label string, many bool, query string) *dashboard.QueryVariableBuilder {
	v := dashboard.NewQueryVariableBuilder(name).
		Label(label).
		Datasource(datasource).
		Query(dashboard.StringOrMap{String: &query}).
		Refresh(dashboard.VariableRefreshOnTimeRangeChanged).
		Sort(dashboard.VariableSortNaturalAsc).
		AllowCustomValue(false)
	if many {
		// A pattern for All keeps the query short in a large fleet.
		v.Multi(true).IncludeAll(true).AllValue(".*").Current(option("All", "$__all"))
	}
	return v
}

func option(text, value string) dashboard.VariableOption {
	return dashboard.VariableOption{
		Text:  dashboard.StringOrArrayOfString{String: &text},
		Value: dashboard.StringOrArrayOfString{String: &value},
	}
}

// alarmMarks names its columns as Grafana's annotations expect them.
func (b board) alarmMarks() cog.Builder[dashboard.AnnotationQuery] {
	which := cmp.Or(b.marked, b.scope.chosen())
	q := rows(fmt.Sprintf(`SELECT "alarm" AS "title", %q AS "text", "name" AS "tags" %s`, message.name,
		source(record.Alarm, and(which, raised, inRange), newest(maxRows))))
	q.RefID = "Anno"
	return dashboard.NewAnnotationQueryBuilder().
		Name("Alarms").
		Datasource(datasource).
		Enable(true).
		IconColor("red").
		Target(q)
}
