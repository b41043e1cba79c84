// Package bolt rates preloaded ISO metric bolts under a fluctuating axial load:
// preload, wrench torque, and the safety factors against fatigue, yield,
// separation, thread shear and torsion.
//
// Describe a [Joint], [Joint.Tighten] it once, then [Assembly.Rate] it for each
// range of load. The bolts share the load equally, with no prying or shear.
// Methods and sources are in docs/methods/bolts.md.
package bolt
