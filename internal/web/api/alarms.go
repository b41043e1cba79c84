package api

import (
	"context"
	"encoding/json"
	"net/http"

	"rigfloor/internal/monitor/board"
)

// Operate acts on an alarm.
func (c Client) Operate(ctx context.Context, name, alarm, verb string, body board.AlarmRequest) (result board.AlarmResult, err error) {
	data, err := json.Marshal(body)
	if err == nil {
		data, err = c.call(ctx, http.MethodPost, []string{"alarms", name, alarm, verb}, data)
	}
	if err == nil {
		err = json.Unmarshal(data, &result)
	}
	return result, err
}
