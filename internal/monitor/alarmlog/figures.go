package alarmlog

import "time"

// Figures are the performance figures of a period.
type Figures struct {
	From       time.Time    `json:"from"`
	To         time.Time    `json:"to"`
	Alarms     int          `json:"alarms"`
	Per10Min   float64      `json:"per_10_min"`
	Peak10Min  int          `json:"peak_10_min"`
	Floods     []Flood      `json:"floods"`
	Chattering []AlarmCount `json:"chattering"`
	Stale      []StaleAlarm `json:"stale"`
	Frequent   []AlarmCount `json:"most_frequent"`
}

// Flood is a run of more alarms than an operator can handle.
type Flood struct {
	Start  time.Time `json:"start"`
	End    time.Time `json:"end"`
	Alarms int       `json:"alarms"`
}

// AlarmCount is a number of occurrences of one alarm.
type AlarmCount struct {
	Name  string `json:"name"`
	Alarm string `json:"alarm"`
	Count int    `json:"count"`
}

// StaleAlarm has stood for over a day.
type StaleAlarm struct {
	Name  string    `json:"name"`
	Alarm string    `json:"alarm"`
	Since time.Time `json:"since"`
}
