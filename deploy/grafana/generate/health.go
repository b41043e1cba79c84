package generate

import (
	"strings"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"

	"rigfloor/engine/units"
	"rigfloor/internal/health"
	"rigfloor/internal/record"
)

// healthInterval always holds one of the daemon's reports, which are 5 s apart.
const healthInterval = "10s"

var (
	ofDaemon = and(atSite, `"name" = 'daemon'`)
	uptime   = field(health.Uptime.Spec, "Uptime")
	storeUse = field(health.StoreShare.Spec, "Store used")
)

func healthBoard() board {
	s := scope{variable: "part", label: "Bus or destination", from: measurements(record.Health), only: `"name" != 'daemon'`, manyAssets: true}
	daemon := source(record.Health, and(ofDaemon, inRange), "GROUP BY", byInterval)
	parts := source(record.Health, s.during(), `GROUP BY "name",`, byInterval)
	errors, dropped := health.Errors.Member("").Name, health.Dropped.Member("").Name
	losses := "(" + strings.TrimPrefix(health.DroppedReadings.Name, dropped) + "|" + strings.TrimPrefix(health.Dropped.Members, "(")
	shortName := renamed("(?:bus|destination):(.*)", "$1")
	each := func(title string, look cog.Builder[dashboard.Panel], selection string) panel {
		return family(title, look, "SELECT "+selection+" "+parts, "$tag_name", shortName).sized(third, chartHeight)
	}
	return board{
		name: "health", title: "Daemon health", about: "Buses, destinations and the store of one box.",
		since: "1h", refresh: "30s", scope: s,
		marked: and(atSite, `"name" =~ /^(daemon$|bus:)/`),
		panels: []panel{
			latest("Last report", record.Health, and(ofDaemon, inRange),
				field(health.OKField.Spec, "Status").worded(soundness), uptime, storeUse, field(health.StoreBytes.Spec, "Store size").shownAs("bytes")),
			each("Bus links", timeline(healthInterval, linkState), applied("min", health.LinkUp)).sized(half, 5),
			each("Destinations", timeline(healthInterval, linkState), applied("min", health.Connected)).sized(half, 5),
			each("Bus load", graph(healthInterval).Unit(grafanaUnit(units.Pct)).AxisSoftMin(0).AxisSoftMax(100), applied("max", health.BusLoad)),
			family("Failed polls", counts(healthInterval), "SELECT "+increase("max(/^"+errors+"/)")+" "+parts, "$tag_name $col",
				renamed(`bus:(\S*) .*`+errors+"(.*)", "$1 $2")).sized(third, chartHeight),
			each("Poll overruns", counts(healthInterval), increase(applied("max", health.Overruns))),
			each("Records waiting", graph(healthInterval).Min(0), applied("max", health.Backlog)),
			each("Age of the oldest waiting record", graph(healthInterval).Min(0).Unit("s"), applied("max", health.BacklogAge)),
			each("Records refused", counts(healthInterval), increase(applied("max", health.Rejected))),
			chart("Store", limitAt(100, graph(healthInterval)), daemon, storeUse.over("max")).sized(third, chartHeight),
			family("Dropped by the box", counts(healthInterval), "SELECT "+increase("max(/^"+dropped+losses+"$/)")+" "+daemon, "$col",
				renamed(".*"+dropped+"(.*)", "$1")).
				noting("Readings that the box was too slow for, and records that a full store gave up.").sized(third, chartHeight),
			chart("Uptime", graph(healthInterval).Min(0), daemon, uptime.over("min")).
				noting("A drop is a restart.").sized(third, chartHeight),
		},
	}
}

// increase is a counter's rise in each interval. One that starts again gives a gap.
func increase(counter string) string { return "non_negative_difference(" + counter + ")" }
