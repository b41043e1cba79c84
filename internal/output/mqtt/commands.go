package mqtt

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/text/language"
)

const (
	maxCommand = 16 << 10
	// maxWaiting lets a client acknowledge a whole flood at once.
	maxWaiting = 256
)

// AlarmCommand is a message on <name>/alarm-command.
type AlarmCommand struct {
	Name    string `json:"-"`
	Alarm   string `json:"alarm"`
	Command string `json:"command"`
	// Request is the sender's own mark, which comes back in the answer.
	Request string `json:"request"`
	board.AlarmRequest
}

// alarmAnswer is a message on <name>/alarm-result.
type alarmAnswer struct {
	V              int                `json:"v"`
	Time           time.Time          `json:"time"`
	Request        string             `json:"request,omitempty"`
	Alarm          string             `json:"alarm,omitempty"`
	Command        string             `json:"command,omitempty"`
	OK             bool               `json:"ok"`
	Error          string             `json:"error,omitempty"`
	Result         *board.AlarmResult `json:"result,omitempty"`
	language.Coded                    // of the error
}

// onAlarmCommand has operate carry out alarm commands, in order, and publishes
// each result. Call it before Run. operate may wait without holding up the connection.
func (p *Publisher) onAlarmCommand(operate func(context.Context, board.Command) (board.AlarmResult, error)) {
	waiting := make(chan AlarmCommand, maxWaiting)
	p.OnCommand("+/alarm-command", func(topic string, payload []byte) {
		if len(payload) == 0 {
			return // someone is clearing a retained command
		}
		c, err := parseCommand(topic, payload)
		if err != nil {
			p.answer(c, nil, err)
			return
		}
		select {
		case waiting <- c:
		default:
			p.answer(c, nil, phrase.Say("commands_waiting", "too many commands are waiting; send this one again"))
		}
	})
	p.obey = func(ctx context.Context) {
		for {
			select {
			case c := <-waiting:
				result, err := operate(ctx, c.AlarmRequest.Command(board.Key{Name: c.Name, Alarm: c.Alarm}, board.Verb(c.Command)))
				p.answer(c, &result, err)
			case <-ctx.Done():
				return
			}
		}
	}
}

func parseCommand(topic string, payload []byte) (c AlarmCommand, err error) {
	c.Name, _, _ = strings.Cut(topic, "/")
	if len(payload) > maxCommand {
		return c, phrase.Say("command_too_large", "the command is larger than 16 KiB")
	}
	if json.Unmarshal(bytes.TrimPrefix(payload, []byte("\ufeff")), &c) != nil {
		return c, phrase.Say("command_not_json", `send one JSON object of strings, such as {"alarm": "over_torque", "command": "ack", "by": "NAME"}`)
	}
	return c, nil
}

func (p *Publisher) answer(c AlarmCommand, result *board.AlarmResult, failure error) {
	a := alarmAnswer{V: 1, Time: time.Now().UTC(), Request: c.Request, Alarm: c.Alarm, Command: c.Command, OK: failure == nil, Result: result}
	if failure != nil {
		a.Error, a.Coded, a.Result = failure.Error(), language.CodeOf(phrase.Of(failure)), nil
	}
	topic, badTopic := p.topics.join(c.Name, "alarm-result")
	payload, err := json.Marshal(a)
	if err = errors.Join(badTopic, err); err != nil {
		p.tracker.Warn("command not answered", err)
		return
	}
	p.retained.once(mqttconn.Message{Topic: topic, Payload: payload, QoS: 1})
}
