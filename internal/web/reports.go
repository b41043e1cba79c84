package web

import (
	"bufio"
	"context"
	"errors"
	"mime"
	"net/http"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/web/report"
)

// reportTimeout bounds waiting for a turn, reading the store and sending.
const reportTimeout = 2 * time.Minute

type reportMaker func(report.Source, context.Context, report.Request) (*report.Document, error)

func routeReports(mux *http.ServeMux, d Daemon) {
	// Two at a time, so that reports leave the box memory and time to measure.
	turns := make(chan struct{}, 2)
	mux.Handle("GET /api/v1/reports/makeups", serveReport(d, turns, report.Source.Makeups))
	mux.Handle("GET /api/v1/reports/well", serveReport(d, turns, report.Source.Well))
}

func serveReport(d Daemon, turns chan struct{}, build reportMaker) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), reportTimeout)
		defer cancel()
		select {
		case turns <- struct{}{}:
			defer func() { <-turns }()
		case <-ctx.Done():
			refuseReader(w, r, http.StatusServiceUnavailable, phrase.Say("reports_busy", "other reports are being made; try again"))
			return
		}
		q := r.URL.Query()
		doc, err := build(d.ReportSource(), ctx, report.Request{
			Name: q.Get("name"), From: q.Get("from"), To: q.Get("to"), Day: q.Get("day"),
			Zone: q.Get("tz"), Units: q.Get("units"), Format: q.Get("format"), Language: languageOf(r), Now: time.Now(),
		})
		var bad report.BadRequest
		switch {
		case err == nil:
			sendReport(w, doc)
		case !errors.As(err, &bad):
			refuseUnreadable(w, r, err)
		case bad.NoAsset:
			refuseReader(w, r, http.StatusNotFound, bad)
		default:
			refuseReader(w, r, http.StatusBadRequest, bad)
		}
	}
}

func sendReport(w http.ResponseWriter, doc *report.Document) {
	disposition := "inline"
	if doc.ContentType == report.CSV {
		disposition = "attachment"
	}
	h := w.Header()
	h.Set("Content-Type", doc.ContentType)
	h.Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": doc.FileName}))
	h.Set("Content-Security-Policy", reportPolicy())
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(reportTimeout)) // only a recorder has none
	out := bufio.NewWriter(w)
	if doc.Write(out) != nil || out.Flush() != nil {
		panic(http.ErrAbortHandler) // so that half a report is not taken for a whole one
	}
}
