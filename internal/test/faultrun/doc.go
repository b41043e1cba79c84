// Package faultrun holds one test, which runs the built binary under mixed
// faults and compares what its slaves really sent with what arrived.
// docs/verified.md gives its commands and figures.
package faultrun
