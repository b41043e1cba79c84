// Package release tests that what a release offered is still offered.
//
// The tests build the binary and watch it from outside, and import nothing of
// the module, so that no rearrangement of the code touches them. Each file in
// testdata/golden holds one fact a line, and each in testdata/api a release's
// exported declarations. An addition passes; a removal or a change fails.
//
// To add the facts of a new release, run this on its commit, and read the diff:
//
//	go test ./internal/test/release -release v1.1.0
//
// That adds lines and one API file, and never removes or rewrites any.
package release
