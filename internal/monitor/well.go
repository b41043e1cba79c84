package monitor

import (
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/sensor"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/monitor/well/stroke"
	"rigfloor/internal/record"
)

// reasonNoStroke is a gap's reason where a value needs a stroke that has not been seen.
const reasonNoStroke = "no_stroke"

// well pairs each load with the position at that instant, and cuts strokes.
type well struct {
	feed
	wellAlarms
	service
	source
	out   outlet
	model *rodpump.Model // nil without a well file

	load            *input
	position, angle history
	waiting         []sample // loads whose position has yet to come

	motor      motor
	cutter     *stroke.Cutter
	motion     stroke.Motion
	crank      *stroke.Crank // nil where torque cannot be known
	speed      float64       // of the last stroke; zero if there is none
	lastStroke time.Time     // or the start
	dueSince   time.Time     // when the unit was last seen standing or without data

	loadField, positionField, torqueField field
}

func newWell(now time.Time, c config.Well, out outlet) (*well, error) {
	w := &well{
		service: service{plan: upkeep.Plan{Items: upkeep.PumpingUnit, Installed: c.Installed}},
		out:     out, load: newInput(now, &c.Load), lastStroke: now, dueSince: now,
		position:      history{input: newInput(now, &c.Position)},
		angle:         history{input: newInput(now, c.CrankAngle), turns: true},
		cutter:        stroke.NewCutter(c.Load.Period),
		loadField:     out.field("load", units.Lbf),
		positionField: out.field("position", units.In),
		torqueField:   out.field("torque", units.InLbf),
	}
	w.feed = newFeed(w.load, w.position.input, w.angle.input)
	w.motor.input = newInput(now, c.Motor)
	if c.Design == nil {
		w.fitSource(now, c)
		return w, nil
	}
	var err error
	if w.model, err = rodpump.NewModel(*c.Design); err != nil {
		return nil, err
	}
	if c.Design.Speed > 0 {
		w.motion.Period = time.Duration(float64(time.Minute) / float64(c.Design.Speed))
	}
	if l := w.model.Linkage(); l != nil {
		w.motion.Length = float64(l.Stroke())
		if _, ok := w.model.NetTorque(0, 0); ok {
			w.crank = stroke.NewCrank(l)
		}
	}
	w.fitSource(now, c)
	return w, nil
}

func (w *well) read(r acquisition.Reading) {
	w.motor.read(r)
	switch {
	case w.buffer != nil:
		w.readBuffer(r)
	case w.crankSwitch != nil:
		w.readSwitch(r)
	default:
		w.readPair(r)
	}
}

func (w *well) readPair(r acquisition.Reading) {
	if w.angle.take(r) {
		w.angle.push()
	}
	if w.position.take(r) {
		if w.beam != nil {
			w.position.latest = w.beam.position(w.position.latest)
		}
		w.position.push()
		w.follow(w.position.latest)
		if w.position.stepped() || w.position.latest.bad == sensor.Frozen {
			w.spoil()
		}
	}
	if w.load.take(r) {
		w.motion.AddLoad(w.load.latest.time, w.load.latest.value)
		w.watchLoad(w.load.latest)
		if w.load.latest.bad == sensor.Frozen {
			w.spoil()
		}
		w.waiting = append(w.waiting, w.load.latest)
	}
	w.align(r.Time)
}

// spoil drops the stroke under way, as samples that passed for good were not:
// they were frozen already, or measured from another origin.
func (w *well) spoil() {
	w.cutter.Reset()
	w.missedStroke()
	if w.crank != nil {
		w.crank.Lose()
	}
}

// follow notices the unit stopping and starting.
func (w *well) follow(position sample) {
	wasStill := w.motion.Still()
	w.motion.Add(position.time, position.value)
	if w.motion.Still() != wasStill {
		w.cutter.Reset()
		w.speed = 0
		if w.crank != nil {
			w.crank.Lose()
		}
	}
	w.watchMotion(position)
}

func (w *well) align(now time.Time) {
	done := 0
	for _, load := range w.waiting {
		if !w.position.ready(load.time, now) || !w.angle.ready(load.time, now) {
			break
		}
		w.point(load, w.position.valueAt(load.time), w.angle.valueAt(load.time))
		done++
	}
	w.waiting = slices.Delete(w.waiting, 0, done)
}

func (w *well) point(load, position, angle sample) {
	if load.good() && position.good() && !w.motion.Still() {
		p := stroke.Point{Time: load.time, Position: position.value, Load: load.value, Crank: angle.value}
		if s, turned := w.cutter.Add(p); turned && w.beam != nil {
			w.trouble = noWholeStroke
			w.finishedIfForwards(load.time, s, "The beam's angle must grow as the rod rises: change the sign of its channel's scale.")
		} else if turned {
			w.finished(load.time, s)
		}
	}
	w.sendLive(load, position, angle)
}

func (w *well) sendLive(load, position, angle sample) {
	live := w.out.record(record.Well, load.time, 4)
	w.loadField.addSample(live, load)
	w.positionField.addSample(live, position)
	if w.crank != nil {
		w.torqueField.addSample(live, w.torque(load, position, angle))
	}
	position.time = load.time
	w.addSpeed(live, position)
	w.out.send(live)
}

func (w *well) addSpeed(live *record.Record, position sample) {
	if t := position.time; w.speed > 0 && position.good() && !w.overdue(t, 2) || w.standing(t) {
		live.AddNumber("spm", w.speed)
	} else {
		live.Bad = append(live.Bad, record.Gap{Key: "spm", Reason: reasonNoStroke})
	}
}

func (w *well) torque(load, position, angle sample) sample {
	theta := units.Angle(angle.value)
	if !angle.good() {
		if !position.good() {
			return position
		}
		var ok bool
		if theta, ok = w.crank.Angle(position.time, position.value); !ok {
			return gap(load.time, reasonNoStroke)
		}
	}
	if load.good() {
		torque, _ := w.model.NetTorque(theta, units.Force(load.value))
		load.value = float64(torque)
	}
	return load
}

func (w *well) running() bool { return w.motion.Moving() && !w.position.missing(w.now) }

func (w *well) standing(now time.Time) bool { return w.motion.Still() && !w.motion.Stuck(now) }

// overdue reports whether the time of so many strokes has passed without one.
func (w *well) overdue(now time.Time, strokes time.Duration) bool {
	return now.Sub(w.lastStroke) > strokes*w.motion.Expected()
}

func (w *well) tick(now time.Time) {
	w.align(now)
	if !w.motion.Moving() || w.load.missing(now) || w.position.missing(now) {
		w.dueSince = now
	}
	// Data that comes but makes no card leaves the gearbox just as unwatched.
	switch {
	case w.motion.Stuck(now):
		w.fault = w.stuck
	case w.overdue(now, 10) && now.Sub(w.dueSince) > max(time.Minute, 10*w.motion.Expected()):
		w.fault = w.trouble
	case !w.overdue(now, 10) || w.motion.Still():
		w.fault = ""
	}
	w.watchData(now)
}

func (w *well) stop() {}
