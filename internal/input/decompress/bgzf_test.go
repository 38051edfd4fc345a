package decompress

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
)

func blockOf(t *testing.T, text string) []byte {
	return withStatedSize(gzipped(t, text, blockMark), 0)
}

// withStatedSize returns a block whose header is wrong by so many bytes.
func withStatedSize(block []byte, excess int) []byte {
	block = slices.Clone(block)
	binary.LittleEndian.PutUint16(block[16:], uint16(len(block)+excess-1))
	return block
}

// randomBlocks returns n blocks of at most so many bases, some of them empty, and their content.
func randomBlocks(t *testing.T, n, mostBases int) (file []byte, text string) {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	for i := range n {
		bases := make([]byte, []int{mostBases, rng.IntN(mostBases), 0, rng.IntN(mostBases)}[i%4])
		for j := range bases {
			bases[j] = "ACGT"[rng.IntN(4)]
		}
		file, text = append(file, blockOf(t, string(bases))...), text+string(bases)
	}
	return file, text
}

// An outcome is all that the reader of a stream learns.
type outcome struct{ text, err, warning string }

func outcomeOf(file io.Reader, threads int) (o outcome) {
	s, err := Open(file)
	if err == nil {
		s.Warn = func(message string) { o.warning += message }
		if threads > 1 {
			defer s.ReadAhead(threads)()
		}
		var text []byte
		text, err = io.ReadAll(s)
		o.text = string(text)
	}
	if err != nil {
		o.err = err.Error()
	}
	return o
}

func TestBlocksAreReadAlikeOnAnyThreads(t *testing.T) {
	t.Parallel()
	many, text := randomBlocks(t, 40, 300)
	full, fullText := randomBlocks(t, 5, largestBlock)
	one, end, zeros := blockOf(t, content), blockOf(t, ""), make([]byte, 700)
	oversized := strings.Repeat(content, largestBlock/4)
	wrongLength := slices.Clone(one)
	wrongLength[len(one)-4]++
	for name, c := range map[string]struct {
		between []byte
		text    string
	}{
		"nothing":                    {nil, ""},
		"full blocks":                {full, fullText},
		"padding":                    {zeros, ""},
		"a plain member":             {gzipped(t, content, ""), content},
		"too much content":           {blockOf(t, oversized), oversized},
		"a size too small":           {withStatedSize(one, -3), content},
		"a size of one byte":         {withStatedSize(one, 1-len(one)), content},
		"a size too large":           {withStatedSize(one, 3), content},
		"a size past the file's end": {withStatedSize(one, 60_000), content},
		"a size of two blocks":       {slices.Concat(withStatedSize(one, len(one)), one), content + content},
	} {
		for _, threads := range []int{1, 2, 64} {
			file, want := slices.Concat(many, c.between, many), outcome{text: text + c.text + text}
			if got := outcomeOf(bytes.NewReader(slices.Concat(file, end, zeros)), threads); got != want {
				t.Errorf("%s, %d threads: got %d bytes of %d, %q, %q", name, threads, len(got.text), len(want.text), got.err, got.warning)
			}
			got := outcomeOf(bytes.NewReader(slices.Concat(file, one, zeros)), threads)
			if got.text != want.text+content || got.err != "" || !strings.Contains(got.warning, "lacks its last") {
				t.Errorf("%s, %d threads, no end block: got %d bytes, %q, %q", name, threads, len(got.text), got.err, got.warning)
			}
		}
	}
	want := outcome{text: text + content, err: "corrupt gzip file: gzip: invalid checksum"}
	if got := outcomeOf(bytes.NewReader(slices.Concat(many, wrongLength, many)), 4); got != want {
		t.Errorf("a wrong length: got %d bytes, %q", len(got.text), got.err)
	}
}

// failsOnce is a disk that has one error, and then seems to be at its end.
type failsOnce struct{ hasFailed bool }

func (f *failsOnce) Read([]byte) (int, error) {
	if f.hasFailed {
		return 0, io.EOF
	}
	f.hasFailed = true
	return 0, &fs.PathError{Op: "read", Path: "file", Err: errors.New("bad disk")}
}

func TestDamageToBlocksIsReportedAsOnOneThread(t *testing.T) {
	t.Parallel()
	file, _ := randomBlocks(t, 6, 24)
	for at := range file {
		flipped := slices.Clone(file)
		flipped[at] ^= 1 << (at % 8)
		for name, open := range map[string]func() io.Reader{
			"cut":        func() io.Reader { return bytes.NewReader(file[:at]) },
			"flipped":    func() io.Reader { return bytes.NewReader(flipped) },
			"unreadable": func() io.Reader { return io.MultiReader(bytes.NewReader(file[:at]), &failsOnce{}) },
		} {
			got, want := outcomeOf(open(), 2), outcomeOf(open(), 1)
			if got != want || name == "unreadable" && !strings.Contains(got.err, "bad disk") {
				t.Errorf("%s at %d: got %q, want %q", name, at, got, want)
			}
		}
	}
}

// synctest fails a test that leaves a goroutine blocked.
func TestStoppingEarlyLeavesNoGoroutine(t *testing.T) {
	t.Parallel()
	file, _ := randomBlocks(t, 4, largestBlock)
	synctest.Test(t, func(t *testing.T) {
		s, err := Open(bytes.NewReader(bytes.Repeat(file, 40)))
		if err != nil {
			t.Fatal(err)
		}
		defer s.ReadAhead(8)()
		if _, err := s.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
	})
}

// It counts what the whole process allocates, so it runs alone.
func TestReadingAheadKeepsToItsMemory(t *testing.T) {
	file, _ := randomBlocks(t, 4, largestBlock)
	file = bytes.Repeat(file, 30)
	for _, threads := range []int{2, 1024} {
		t.Run(fmt.Sprint(threads), func(t *testing.T) {
			s, err := Open(bytes.NewReader(file))
			if err != nil {
				t.Fatal(err)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			defer s.ReadAhead(threads)()
			if _, err := io.Copy(io.Discard, s); err != nil {
				t.Fatal(err)
			}
			runtime.ReadMemStats(&after)
			taken := int64(after.TotalAlloc - before.TotalAlloc)
			if planned := AheadBytes(threads); taken > planned || taken < planned/2 {
				t.Errorf("took %d bytes, and planned for %d", taken, planned)
			}
		})
	}
}
