// Package design lays out results of the engine as calculation sheets.
package design
