//go:build !unix

package memory

import "os"

func mapZeros(int) []byte { return nil }

func unmap([]byte) {}

// MapFile returns nil: this system reads files instead.
func MapFile(*os.File) (data []byte, release func()) { return nil, nil }
