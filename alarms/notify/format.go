package notify

import (
	"encoding/json"
	"mime"
	"net/http"
	"slices"
	"strings"

	"rigfloor/alarms"
)

// Format is a webhook's body.
type Format string

// Formats. The zero value means JSON.
const (
	JSON  Format = "json"  // the event's fields
	Slack Format = "slack" // for an incoming webhook
	Teams Format = "teams" // an Adaptive Card, for a workflow's webhook
	Ntfy  Format = "ntfy"  // for a topic's URL
)

func (m worded) asJSON() ([]byte, error) {
	m.Notices = slices.Clone(m.Notices)
	for i, n := range m.Notices {
		m.Notices[i].Time = n.Time.UTC()
	}
	return json.Marshal(struct {
		V    int    `json:"v"`
		Site string `json:"site"`
		Notice
		Title  string   `json:"title"`
		Count  int      `json:"count"`
		Alarms []Notice `json:"alarms"`
	}{1, m.Site, m.lead(), m.title(), len(m.Notices), m.Notices})
}

// slackText keeps text from becoming a link or a mention.
var slackText = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

func (m worded) asSlack() ([]byte, error) {
	return json.Marshal(struct {
		Text     string `json:"text"`
		Markdown bool   `json:"mrkdwn"`
	}{Text: slackText.Replace(m.title() + "\n" + m.text())})
}

// asTeams uses text runs, which unlike text blocks are not read as Markdown.
func (m worded) asTeams() []byte {
	paragraph := func(text, weight string) string {
		return `{"type":"RichTextBlock","inlines":[{"type":"TextRun","weight":"` + weight + `","text":"` + escape(text) + `"}]}`
	}
	body := []string{paragraph(m.title(), "Bolder")}
	for line := range strings.SplitSeq(m.text(), "\n") {
		if line != "" {
			body = append(body, paragraph(line, "Default"))
		}
	}
	return []byte(`{"type":"message","attachments":[{"contentType":"application/vnd.microsoft.card.adaptive",` +
		`"content":{"type":"AdaptiveCard","version":"1.2","body":[` + strings.Join(body, ",") + `]}}]}`)
}

// ntfyLimit is below the 4,096 bytes at which ntfy makes a message an attachment.
const ntfyLimit = 4000

var ntfyPriorities = [...]string{0: "2", alarms.Low: "3", alarms.Medium: "3", alarms.High: "4", alarms.Critical: "5"}

func (m worded) asNtfy(h http.Header) []byte {
	h.Set("Content-Type", "text/plain; charset=utf-8")
	h.Set("Title", mime.BEncoding.Encode("UTF-8", m.title()))
	h.Set("Priority", ntfyPriorities[m.lead().urgency()])
	text := m.text()
	return []byte(strings.ToValidUTF8(text[:min(len(text), ntfyLimit)], ""))
}

// escape returns text as it is written between the quotes of a JSON string.
func escape(text string) string {
	quoted, _ := json.Marshal(text) // a string always can be
	return string(quoted[1 : len(quoted)-1])
}
