// Package pb is generated from payload.proto. Only a change to that file needs
// protoc, which Debian has in protobuf-compiler.
package pb

//go:generate sh -c "protoc --plugin=protoc-gen-go=$(go tool -n protoc-gen-go) --go_out=paths=source_relative:. payload.proto"
