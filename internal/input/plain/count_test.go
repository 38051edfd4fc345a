package plain

import (
	"bytes"
	"testing"
)

func TestKernelMatchesItsPortableTwin(t *testing.T) {
	t.Parallel()
	for letter := range 256 {
		for at := range 100 {
			b := bytes.Repeat([]byte("ACGTNacgtn"), 10)
			b[at] = byte(letter)
			if Count(b) != countPortable(b) {
				t.Fatalf("byte %#x at %d: got %d, want %d", letter, at, Count(b), countPortable(b))
			}
		}
	}
}
