package horn

import (
	"testing"
	"testing/synctest"

	"go.uber.org/zap"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/output"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
)

func alarmOf(name string, state alarms.State) *record.Record {
	r := &record.Record{Kind: record.Alarm, Name: name, Alarm: "high"}
	r.AddText("state", state.String())
	r.AddText("priority", "high")
	return r
}

func TestHornAndLight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var coils output.Coils
		var all []output.AlarmTaker
		for _, s := range []Settings{
			{Name: "horn"}, {Name: "light", WhileActive: true}, {Name: "critical", Filter: notify.Filter{Priority: alarms.Critical}},
		} {
			h, err := s.Open(output.Env{Log: zap.NewNop(), Coils: &coils})
			if err != nil {
				t.Fatal(err)
			}
			outputtest.Run(t, h.Run)
			all = append(all, h.Takes().Alarms)
		}
		synctest.Wait()
		for state := alarms.Normal; state <= alarms.OutOfService; state++ {
			for _, h := range all {
				h.Alarm(alarmOf("a", state))
				h.Alarm(alarmOf("b", alarms.Normal))
			}
			sounds := state == alarms.Unacknowledged
			horn, light, critical := coils.Wanted("horn"), coils.Wanted("light"), coils.Wanted("critical")
			if horn != sounds || light != (sounds || state == alarms.Acknowledged) || critical {
				t.Errorf("%s: horn %v, light %v, critical %v", state, horn, light, critical)
			}
		}
	})
}
