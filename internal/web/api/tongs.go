package api

import "time"

// Tong is a tong's connection and zero. Torques come in the site's units only.
type Tong struct {
	Name string `json:"name"`
	// Connection names one of Choices.
	Connection string    `json:"connection"`
	Choices    []Choice  `json:"choices"`
	ZeroFtLbf  *float64  `json:"zero_ftlbf,omitempty"`
	ZeroKNm    *float64  `json:"zero_knm,omitempty"`
	ZeroBy     string    `json:"zero_by,omitempty"`
	ZeroTime   time.Time `json:"zero_time,omitzero"`
}

// Choice is a connection that a tong can run. A breakout tong's has no window.
type Choice struct {
	Name        string  `json:"name"`
	Description string  `json:"description"`
	Origin      string  `json:"origin"`
	LowFtLbf    float64 `json:"low_ftlbf,omitempty"`
	TargetFtLbf float64 `json:"target_ftlbf,omitempty"`
	HighFtLbf   float64 `json:"high_ftlbf,omitempty"`
	LowKNm      float64 `json:"low_knm,omitempty"`
	TargetKNm   float64 `json:"target_knm,omitempty"`
	HighKNm     float64 `json:"high_knm,omitempty"`
}

// Switch asks for a listed connection by name, or for one of the catalog.
type Switch struct {
	Signed
	Connection string `json:"connection,omitempty"`
	Type       string `json:"type,omitempty"`
	OD         string `json:"od,omitempty"`
	ID         string `json:"id,omitempty"`
	Service    string `json:"service,omitempty"`
}
