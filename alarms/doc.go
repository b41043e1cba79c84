// Package alarms is the alarm state machine of ISA-18.2, with deadband, on and
// off delays, latching, shelving and suppression.
//
// It has no clock and no goroutine: the caller passes the time in, and each
// method reports whether it made a transition that should be journalled. An
// Alarm is not safe for concurrent use.
//
// Silencing is not acknowledging. What was unacknowledged when a shelving or a
// spell out of service began is so when it ends, and so is a latched condition
// or an event that came in between.
//
// Delays run on evidence. They advance only from one observation to the next,
// so a sensor that falls silent can neither raise nor clear an alarm.
package alarms
