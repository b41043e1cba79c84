package generate

import (
	"rigfloor/internal/health"
	"rigfloor/internal/record"
)

func fleetBoard() board {
	s := scope{variable: "asset", label: "Asset", from: measurements(record.Tong, record.Well, record.HotTap), manySites: true, manyAssets: true}
	lastOfEach := func(measurement record.Kind) string {
		return source(measurement, s.during(), `GROUP BY "site", "name"`, newest(1))
	}
	site := given("site", "Site")
	return board{
		name: "fleet", title: "Fleet overview", about: "The latest from every site, well, tong and hot-tap machine.",
		since: "24h", refresh: "1m", scope: s,
		panels: []panel{
			list("Sites", order{"Last heard", false}, source(record.Health, and(ofDaemon, inRange), `GROUP BY "site"`, newest(1)),
				site.opens("health", ""), age("Last heard"), field(health.OKField.Spec, "Status then").worded(soundness), uptime, storeUse).
				noting("The longest silent come first. A site that was silent for the whole time range is not listed.").sized(half, 9),
			alarmRate(s).sized(half, 9),
			standingAlarms(s),
			list("Wells", order{gearboxLoad.label, true}, lastOfEach(record.Stroke),
				site, given("name", "Well").opens("well", "well"), age("Last stroke"),
				diagnosis, speed, fillage, gearboxLoad.rated(), structureLoad.rated(), balanceError, peakLoad, production),
			list("Tongs", order{"Last make-up", true}, lastOfEach(record.Makeup),
				site, given("name", "Tong").opens("tong", "tong"), age("Last make-up"), verdict, peakTorque, pulls).sized(half, 7),
			list("Hot-tap machines", order{"Last cut", true}, lastOfEach(record.Cut),
				site, given("name", "Machine").opens("hottap", "hottap"), age("Last cut"), cutVerdict, cutPeak, cutLimit).sized(half, 7),
		},
	}
}
