package daemon

import "rigfloor/internal/web/report"

func (d *daemon) ReportSource() report.Source {
	return report.Source{Store: d.store, Site: d.reported.Load().Site}
}
