// Package hottap follows torque through a hot-tap machine: from its hydraulic
// motors, through a worm gear and roller chains, to the cutter.
//
// The cutter holder's friction cone carries the torque until it slips. Then
// two keys and a pin share it. Describe a [Machine], and [NewModel] gives the
// spindle torque that each part can carry. docs/methods/hot-taps.md has the methods.
package hottap
