// Package pb is generated from payload.proto. Only a change to that file needs
// protoc, which Debian has in protobuf-compiler. Then run, in this folder:
//
//	protoc --plugin=protoc-gen-go=$(go tool -n protoc-gen-go) --go_out=paths=source_relative:. payload.proto
package pb
