package alarmlog

import (
	"bufio"
	"context"
	"io"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/text/csvtable"
	"rigfloor/internal/text/language"
	"rigfloor/internal/text/numeral"
)

// maxExported is about as many rows as a spreadsheet can open.
const maxExported = 1_000_000

// The byte-order mark tells Excel that this is UTF-8.
const header = "\ufefftime,name,alarm,event,state,priority,value,limit,unit,occurrences,by,reason,message,id,latest_value,utc_offset_h\r\n"

// Export is a request for every event of a filter, in the order of their times.
type Export struct {
	Filter
	Zone     *time.Location
	Language language.Language // of the messages
}

// WriteCSV holds few events at a time. It refuses too many before it writes any.
func (x Export) WriteCSV(ctx context.Context, h Store, w io.Writer) error {
	from, err := h.Reach(ctx, x.query(), maxExported)
	if err != nil {
		return err
	}
	if !from.Equal(x.From) {
		return phrase.Say("export_too_long", "the period has over {most} events; choose an asset or a shorter period",
			numeral.Grouped(strconv.Itoa(maxExported))).Marked(ErrBadQuery)
	}
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(header) // an error stays with out
	_, err = h.Scan(ctx, record.Alarm, x.Name, x.From, x.To, func(r *record.Record) (err error) {
		if x.Alarm == "" || r.Alarm == x.Alarm {
			_, err = out.WriteString(x.row(entryOf(r)))
		}
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

func (x Export) row(e board.Alarm) string {
	at, text, message, occurrences := e.Time.In(x.Zone), csvtable.TextCell, e.Message, ""
	if x.Language == language.Spanish {
		message = x.Language.Say(language.Coded{Code: e.MessageCode, Values: []byte(e.MessageValues)}.Text(message))
	}
	if e.Occurrences > 0 {
		occurrences = strconv.Itoa(e.Occurrences)
	}
	_, offset := at.Zone()
	return strings.Join([]string{
		at.Format(time.DateTime), text(e.Name), text(e.Alarm), e.Event, e.State, e.Priority,
		number(e.Value), number(e.Limit), text(e.Unit), occurrences, text(e.By), text(e.Reason), text(message), e.ID,
		number(e.LatestValue), numeral.Rounded(float64(offset)/3600, 4),
	}, ",") + "\r\n"
}

// number keeps the digits that tell a value from its limit, and drops the noise of a conversion.
func number(v *float64) string {
	if v == nil {
		return ""
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(*v, 'g', 12, 64), 64) // it was just written
	return numeral.Fixed(rounded, -1)
}
