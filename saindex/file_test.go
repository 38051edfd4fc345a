package saindex_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func save(ctx context.Context, t testing.TB, text *saindex.Text, opts saindex.Options) (path string) {
	t.Helper()
	f, err := os.Create(filepath.Join(t.TempDir(), "test.index"))
	harness.Must(t, err)
	harness.Must(t, errors.Join(saindex.Write(ctx, f, text, opts), f.Close()))
	return f.Name()
}

func saved(ctx context.Context, t testing.TB, text *saindex.Text, opts saindex.Options) []byte {
	t.Helper()
	content, err := os.ReadFile(save(ctx, t, text, opts))
	harness.Must(t, err)
	return content
}

func littleEndian[T uint32 | uint64](values ...T) []byte {
	b, _ := binary.Append(nil, binary.LittleEndian, values)
	return b
}

type section struct {
	tag      string
	optional bool
	content  []byte
}

// spelled is a file as docs/index-format.md describes it, for sections of one page.
type spelled struct {
	version, flags, prefixBases uint32
	positions, suffixes         uint64
	sections                    []section
}

func (s spelled) bytes() []byte {
	checksum := func(b []byte) []byte { return littleEndian(crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)), 0) }
	var directory, body []byte
	for _, section := range s.sections {
		flags := uint32(1)
		if section.optional {
			flags = 0
		}
		directory = slices.Concat(directory, []byte(section.tag), littleEndian(flags), littleEndian(uint64(len(section.content))))
		if padded := slices.Concat(section.content, make([]byte, -len(section.content)&7)); len(padded) > 0 {
			body = slices.Concat(body, padded, checksum(padded))
		}
	}
	length := uint64(48 + len(directory) + 8 + len(body))
	head := slices.Concat([]byte("\x89SUFSEQ\n"), littleEndian(s.version, s.flags), littleEndian(length, s.positions, s.suffixes),
		littleEndian(s.prefixBases, uint32(len(s.sections))), directory)
	return slices.Concat(head, checksum(head), body)
}

// tiny is the forward index of a file a.fa with the circular record x, ACAAC.
func tiny() spelled {
	return spelled{version: 1, positions: 6, suffixes: 5, sections: []section{
		{tag: "RECS", content: littleEndian[uint64](0, 6)},
		{tag: "NOFF", content: littleEndian[uint64](0, 1)},
		{tag: "NAME", content: []byte("x")},
		{tag: "FILE", content: append(littleEndian[uint64](1, 4), "a.fa"...)},
		{tag: "RUNS", content: littleEndian[uint64](5, 6)},
		{tag: "NOTE", optional: true, content: append(littleEndian[uint64](1, 0, 2, 13), "circular=true"...)},
		{tag: "BASE", content: append([]byte{0b00_01_00_00, 0b01_00_00_00}, make([]byte, 78)...)},
		{tag: "SALO", content: littleEndian[uint32](2, 3, 0, 4, 1)},
		{tag: "SAHI"},
		{tag: "LCP1", content: []byte{0, 1, 2, 0, 1}},
		{tag: "PTLO", content: littleEndian[uint32](0, 5)},
		{tag: "PTHI"},
		{tag: "LCPD", content: littleEndian[uint64](0)},
		{tag: "LCP4"},
	}}
}

func TestTinyIndexByteByByte(t *testing.T) {
	t.Parallel()
	text, err := saindex.Read(t.Context(), fasta.NewReader(strings.NewReader(">x circular=true\nACAAC\n"), "a.fa"), saindex.ReadOptions{})
	harness.Must(t, err)
	harness.Equal(t, "bytes", saved(t.Context(), t, text, saindex.Options{ForwardOnly: true}), tiny().bytes())
}

// The fixtures were written by the release of each format version, and never change.
func TestReleasedVersionsOpenWhole(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile("../testdata/index/source.fa")
	harness.Must(t, err)
	var records []string
	for record := range strings.SplitSeq(string(source[1:]), ">") {
		_, lines, _ := strings.Cut(record, "\n")
		records = append(records, strings.ReplaceAll(lines, "\n", ""))
	}
	for name, both := range map[string]bool{"v1-both.index": true, "v1-forward-wide.index": false} {
		ix, err := saindex.Open("../testdata/index/" + name)
		harness.Must(t, err)
		rows, err := rowsOf(ix)
		harness.Must(t, errors.Join(err, ix.Verify(t.Context(), saindex.Options{})))
		harness.Equal(t, name, rows, wantedSuffixes(records, both))
		text, err := ix.Text(t.Context())
		harness.Must(t, err)
		harness.Equal(t, name, []string{text.Name(1), text.Bases(0, 0, 9999), text.Bases(1, 0, 9999)}, append([]string{"second"}, records...))
		patterns := []string{"AC", "GATTA", records[1][5:40]}
		_, want := wantedHits(records, patterns, saindex.SearchOptions{})
		got, err := ix.Count(t.Context(), patterns, saindex.SearchOptions{})
		harness.Must(t, errors.Join(err, ix.Close()))
		harness.Equal(t, name, got, want)
	}
}

func TestBytesDoNotDependOnThreadsOrBudget(t *testing.T) {
	t.Parallel()
	text := harness.Text(oracle.Genome(rand.New(rand.NewPCG(1, 1)), 3, 30_000)...)
	want := saved(t.Context(), t, text, saindex.Options{Threads: 1})
	ctx := tuning.With(t.Context(), func(v *tuning.Values) { v.SuffixBucket = 50 })
	need, _ := saindex.MemoryNeeded(saindex.Write(ctx, nil, text, saindex.Options{Threads: 3, Memory: 1}))
	harness.Equal(t, "bytes", saved(ctx, t, text, saindex.Options{Threads: 3, Memory: need}), want)
}

func TestLaterFormats(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*spelled){
		"":                 func(s *spelled) { s.sections = slices.Insert(s.sections, 2, section{"NEWS", true, []byte("abc")}) },
		`section "NEWS"`:   func(s *spelled) { s.sections = append(s.sections, section{tag: "NEWS"}) },
		"format version 2": func(s *spelled) { s.version = 2 },
		"newer sufseq":     func(s *spelled) { s.flags = 4 },
	} {
		file := tiny()
		change(&file)
		err := useAll(t, file.bytes())
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// useAll opens a file, asks it everything, and returns the errors.
func useAll(t *testing.T, file []byte) error {
	seeded := tuning.With(t.Context(), func(v *tuning.Values) { v.SeedingBias = 1e3 })
	ix, err := saindex.Load(t.Context(), bytes.NewReader(file), "x.index")
	if err != nil {
		return err
	}
	_, rowsErr := rowsOf(ix)
	errs := []error{rowsErr}
	for mismatches := range 2 {
		opts := saindex.SearchOptions{Options: saindex.Options{Threads: 1}, Mismatches: mismatches}
		for _, ctx := range []context.Context{t.Context(), seeded} {
			errs = append(errs, ix.Locate(ctx, []string{"A", "ACAAC", strings.Repeat("AC", 40)}, opts, func(h saindex.Hit) error {
				ix.Name(h.Record)
				return nil
			}))
		}
	}
	text, err := ix.Text(t.Context())
	if err == nil {
		opts := saindex.Options{ForwardOnly: ix.ForwardOnly(), Threads: 1}
		_, statsErr := saindex.Summarize(t.Context(), text, opts)
		_, compareErr := saindex.NewComparer(t.Context(), text, opts)
		errs = append(errs, statsErr, compareErr)
	}
	return errors.Join(append(errs, err, ix.Verify(t.Context(), saindex.Options{Threads: 1}), ix.Close())...)
}

func TestEveryCutAndFlipIsCaught(t *testing.T) {
	t.Parallel()
	whole := tiny().bytes()
	for cut := 8; cut < len(whole); cut++ {
		if err := useAll(t, whole[:cut]); err == nil || !strings.Contains(err.Error(), "x.index: truncated") {
			t.Fatalf("cut at %d: got %v", cut, err)
		}
	}
	for bit := range 8 * len(whole) {
		flipped := slices.Clone(whole)
		flipped[bit/8] ^= 1 << (bit % 8)
		if err := useAll(t, flipped); err == nil || !strings.Contains(err.Error(), "x.index") {
			t.Fatalf("bit %d of byte %d: got %v", bit%8, bit/8, err)
		}
	}
}

func TestDamageNeverChangesAnAnswer(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	records := []string{oracle.Random(rng, "ACGT", 40_000)}
	patterns := []string{records[0][70:82], "ACGTACG"}
	want, _ := wantedHits(records, patterns, saindex.SearchOptions{})
	whole, refusals := saved(t.Context(), t, harness.Text(records...), saindex.Options{}), 0
	for at := 0; at < len(whole); at += 4096 {
		damaged := slices.Clone(whole)
		clear(damaged[at+500 : min(at+4000, len(whole))])
		var got []saindex.Hit
		ix, err := saindex.Load(t.Context(), bytes.NewReader(damaged), "x.index")
		if err == nil {
			err = ix.Locate(t.Context(), patterns, saindex.SearchOptions{}, harness.Into(&got, func(h saindex.Hit) saindex.Hit { return h }))
		}
		if err != nil {
			refusals++
		} else {
			harness.Equal(t, "hits", got, want)
		}
	}
	if refusals == 0 || refusals > len(whole)/4096/2 {
		t.Errorf("%d searches were refused; only those that read the damage should be", refusals)
	}
}

type fullDisk struct{}

func (fullDisk) WriteAt([]byte, int64) (int, error) { return 0, syscall.ENOSPC }

func TestFailedWriteIsReported(t *testing.T) {
	t.Parallel()
	if err := saindex.Write(t.Context(), fullDisk{}, harness.Text("ACGT"), saindex.Options{}); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v, want the disk's error", err)
	}
}

func expectNamedErrors(t *testing.T, file []byte) {
	t.Helper()
	if err := useAll(t, file); err != nil && !strings.HasPrefix(err.Error(), "x.index: ") {
		t.Errorf("the error does not name the file: %v", err)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(tiny().bytes())
	f.Add(tinyWith(0, 2))
	f.Add(saved(f.Context(), f, harness.Text("ACGTNNACGTTTGACCAGTACCAGATTTACAGGACCA", ""), saindex.Options{}))
	f.Fuzz(expectNamedErrors)
}

// FuzzSections gets past the checksums, to what a file says.
func FuzzSections(f *testing.F) {
	for i, section := range tiny().sections {
		f.Add(uint8(i), section.content, uint64(6), uint64(5), uint8(0))
		f.Add(uint8(i), bytes.Repeat([]byte{0xff}, len(section.content)), uint64(6), uint64(5), uint8(0))
	}
	f.Fuzz(func(t *testing.T, which uint8, content []byte, positions, suffixes uint64, flags uint8) {
		file := tiny()
		file.sections[int(which)%len(file.sections)].content = content
		file.positions, file.suffixes, file.flags = positions, suffixes, uint32(flags)
		expectNamedErrors(t, file.bytes())
	})
}

func TestAnIndexThatIsCutWhileOpenIsAnError(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("there the file is read whole")
	}
	text := harness.Text(oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 50_000))
	for name, use := range map[string]func(*saindex.Index) error{
		"Verify": func(ix *saindex.Index) error { return ix.Verify(t.Context(), saindex.Options{Threads: 2}) },
		"Text": func(ix *saindex.Index) error {
			_, err := ix.Text(t.Context())
			return err
		},
		"Locate": func(ix *saindex.Index) error {
			opts := saindex.SearchOptions{Options: saindex.Options{Threads: 2}}
			return ix.Locate(t.Context(), []string{"GATTACA", "TTGACC", "CCATGG"}, opts, func(saindex.Hit) error { return nil })
		},
	} {
		path := save(t.Context(), t, text, saindex.Options{})
		ix, err := saindex.Open(path)
		harness.Must(t, errors.Join(err, os.Truncate(path, 0)))
		if err := errors.Join(use(ix), ix.Close()); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
