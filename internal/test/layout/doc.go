// Package layout holds the tests that keep the tree in the shape that
// docs/architecture.md describes.
package layout
