// Package generate describes the Grafana dashboards, and its test writes them.
package generate

//go:generate go test -run Generated -generate

func boards() []board {
	return []board{fleetBoard(), tongBoard(), wellBoard(), hotTapBoard(), alarmsBoard(), healthBoard()}
}
