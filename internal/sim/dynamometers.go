package sim

import (
	"math"
	"time"

	"rigfloor/engine/rodpump"
)

// Slaves that measure the well in other ways. See docs/reference/dynamometers.md.
const (
	bufferSlave       = 6
	switchSlave       = 7
	inclinometerSlave = 8
)

const (
	bufferPoints  = 200
	bufferStart   = 100          // the first point's register
	switchAngle   = math.Pi / 2  // of the crank
	switchArc     = math.Pi / 12 // that the switch stays closed for
	beamAngleStep = 0.01         // deg
)

var dynamometerMap = []Register{
	{bufferSlave, 0, "uint16", "ABCD", 1, "", "buffered card: stroke counter"},
	{bufferSlave, 1, "uint16", "ABCD", 1, "", "buffered card: points, 0 until the first stroke ends"},
	{bufferSlave, 2, "uint16", "ABCD", 0.01, "", "buffered card: period in seconds"},
	{bufferSlave, bufferStart, "int16", "ABCD", 0.01, "in", "buffered card: first of 200 positions, stride 2"},
	{bufferSlave, bufferStart + 1, "uint16", "ABCD", 1, "lbf", "buffered card: first of 200 loads, stride 2"},
	{switchSlave, 0, "uint16", "ABCD", 1, "", "crank switch: 1 from 90 to 105 deg"},
	{inclinometerSlave, 0, "int16", "ABCD", beamAngleStep, "deg", "beam angle"},
}

// dynamometers holds what those slaves need.
type dynamometers struct {
	design rodpump.Well
	fault  string

	// recorder is the same well a stroke behind, as a well's time cannot run backward.
	recorder *pumpingWell
	strokes  int64
	buffer   []uint16
}

// dynamometer returns a slave's registers, or nil if it is none of these.
func (s *Sim) dynamometer(id byte, elapsed time.Duration) []uint16 {
	d := &s.dynamometers
	if id < bufferSlave || id > inclinometerSlave || d.open() != nil {
		return nil
	}
	period, linkage := s.well.well.Period(), s.well.model.Linkage()
	switch id {
	case bufferSlave:
		return d.card(int64(elapsed/period), period)
	case switchSlave:
		bottom, _ := linkage.Upstroke()
		past := float64(bottom) + 2*math.Pi*(1+float64(elapsed%period)/float64(period)) - switchAngle
		if math.Mod(past, 2*math.Pi) < switchArc {
			return []uint16{1}
		}
		return []uint16{0}
	}
	radians := float64((s.well.at(elapsed).position - linkage.Stroke()/2) / s.well.model.Unit().Dimensions.A)
	noise := random(s.seed, noiseStream+inclinometerSlave, uint64(elapsed/conversionTime)).NormFloat64()
	return int16AB(radians*180/math.Pi/beamAngleStep + noise)
}

// open waits for the first request, since most runs make none.
func (d *dynamometers) open() (err error) {
	if d.recorder == nil {
		d.recorder, err = newPumpingWell(d.design, d.fault)
	}
	return err
}

// card returns the registers after so many whole strokes. Before the first there are no points.
func (d *dynamometers) card(strokes int64, period time.Duration) []uint16 {
	if d.buffer == nil {
		d.buffer = make([]uint16, bufferStart+2*bufferPoints)
	}
	if strokes == d.strokes {
		return d.buffer
	}
	d.strokes = strokes
	copy(d.buffer, []uint16{uint16(strokes), bufferPoints, uint16(period / (10 * time.Millisecond))})
	for i := range bufferPoints {
		p := d.recorder.at(time.Duration(strokes-1)*period + period*time.Duration(i)/bufferPoints)
		d.buffer[bufferStart+2*i] = int16AB(100 * float64(p.position))[0]
		d.buffer[bufferStart+2*i+1] = uint16(max(0, saturate(float64(p.load), math.MaxUint16)))
	}
	return d.buffer
}
