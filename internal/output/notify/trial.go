package notify

import (
	"context"
	"sync"
	"time"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

// Outcome is a receiver's answer to a test.
type Outcome struct {
	Receiver string `json:"receiver"`
	Server   string `json:"server"`
	OK       bool   `json:"ok"`
	Answer   string `json:"answer"`
}

// Test sends each receiver a test notification, all at once and whatever their routes.
func Test(ctx context.Context, site string, receivers []Settings) []Outcome {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	m := trial(site)
	outcomes := make([]Outcome, len(receivers))
	var wg sync.WaitGroup
	for i, r := range receivers {
		wg.Go(func() {
			var answer string
			sender, err := r.Sender()
			if err == nil {
				answer, err = sender.Send(ctx, m)
			}
			if err != nil {
				answer = err.Error()
			}
			outcomes[i] = Outcome{r.Name, r.Server(), err == nil, answer}
		})
	}
	wg.Wait()
	return outcomes
}

func trial(site string) notify.Message {
	message := phrase.Say("notice_test", "This is a test of notifications from {site}.", site)
	action, coded := phrase.Say("notice_test_action", "Nothing."), language.CodeOf(message)
	return notify.Message{Site: site, Notices: []notify.Notice{{Kind: notify.Test, Event: notify.Event{
		ID: record.NewID(), Time: time.Now(), Name: "daemon", Alarm: "test", Priority: alarms.Low,
		Message: message.String(), MessageCode: coded.Code, MessageValues: string(coded.Values), Action: action.String(), ActionCode: action.Code(),
	}}}}
}
