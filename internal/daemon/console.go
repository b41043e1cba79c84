package daemon

import (
	"context"

	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/web/live"
	"rigfloor/internal/web/report"
)

func (d *daemon) Live() *live.Table { return &d.core.present }

func (d *daemon) Recent(ctx context.Context, name string, kind record.Kind, limit int) ([]*record.Record, error) {
	return d.store.History(ctx, store.Query{Kind: kind, Name: name, Limit: limit, Newest: true})
}

func (d *daemon) ReportSource() report.Source {
	site := d.reported.Load()
	return report.Source{Store: d.store, Site: site.Site, Assets: site.Assets}
}
