// Package reference holds the tests that build the reference pages, the schemas
// and the console's phrases from the declarations, and fail if one is stale.
package reference

//go:generate go test . ../../../cmd/rigfloor -run Generated -generate
