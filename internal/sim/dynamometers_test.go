package sim

import (
	"math"
	"testing"
	"time"

	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well"
)

func TestDynamometersFollowTheWell(t *testing.T) {
	site, err := daemon.Load("../../configs/dynamometers.yaml")
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(*monitor.SettingsOf[well.Settings](site.Assets)[0].Design, 1, time.Now)
	if err != nil {
		t.Fatal(err)
	}
	if points := s.dynamometer(bufferSlave, 0)[1]; points != 0 {
		t.Errorf("%d points before the first stroke has ended", points)
	}
	var seen []polishedRod
	closed := 0
	for i := range bufferPoints {
		at := 5*time.Second + time.Duration(i)*25*time.Millisecond
		seen = append(seen, s.well.at(at))
		closed += int(s.dynamometer(switchSlave, at)[0])
		// The beam's arm is 312 in, and it is level at half of a 111.76 in stroke.
		position := 55.88 + 312*float64(int16(s.dynamometer(inclinometerSlave, at)[0]))/100*math.Pi/180
		if math.Abs(position-float64(seen[i].position)) > 0.3 {
			t.Fatalf("the beam puts the rod at %.2f, not %.2f", position, seen[i].position)
		}
	}
	if closed < 8 || closed > 9 {
		t.Errorf("the switch was closed for %d of 200 points, want 15 degrees", closed)
	}
	card := s.dynamometer(bufferSlave, 11*time.Second)
	if card[0] != 2 || card[1] != 200 || card[2] != 500 {
		t.Errorf("the header is %v", card[:3])
	}
	for i, p := range seen {
		if position, load := float64(card[100+2*i])/100, float64(card[101+2*i]); math.Abs(position-float64(p.position)) > 0.01 || math.Abs(load-float64(p.load)) > 1 {
			t.Fatalf("point %d is %v, %v; the well had %v", i, position, load, p)
		}
	}
}
