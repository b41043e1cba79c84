// Package e2e holds the tests that drive the built binary against real peers.
package e2e
