// Package layout holds the tests that keep the tree in the shape that
// docs/development/architecture.md describes.
package layout
