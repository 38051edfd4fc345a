package saindex_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func readGraph(t *testing.T, graph string) *saindex.Text {
	t.Helper()
	text, err := saindex.Read(t.Context(), fasta.NewReader(strings.NewReader(graph), "a.fa"), saindex.ReadOptions{})
	harness.Must(t, err)
	return text
}

// graphOf writes each circle with an overlap, which may be of several laps.
func graphOf(rng *rand.Rand, shapes oracle.Shapes) (graph string, segments []string) {
	for record, letters := range shapes.Records {
		if shapes.IsCircle[record] {
			overlap := rng.IntN(30)
			letters += strings.Repeat(letters, overlap)[:overlap]
			graph += fmt.Sprintf("L\t%d\t+\t%[1]d\t+\t%dM\n", record, overlap)
		}
		graph += fmt.Sprintf("S\t%d\t%s\n", record, letters)
		segments = append(segments, letters)
	}
	return "H\tVN:Z:1.0\n" + graph, segments
}

func spell(text *saindex.Text) (records []string) {
	for record := range text.Records() {
		records = append(records, text.Bases(record, 0, text.Len(record)))
	}
	return records
}

func TestCirclesLoseTheirOverlaps(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(150))
		graph, segments := graphOf(rng, shapes)
		lines := readGraph(t, graph)
		circles, err := lines.WithTopology(saindex.AsMarked)
		harness.Must(t, err)
		harness.Equal(t, "circles", spell(circles), shapes.Records)
		harness.Equal(t, "lines", spell(lines), segments)

		file := saved(ctx, t, lines, saindex.Options{ForwardOnly: rng.IntN(2) == 0})
		sorted, err := saindex.Load(ctx, bytes.NewReader(file), "x.index")
		harness.Must(t, err)
		ix, err := sorted.WithTopology(saindex.AsMarked)
		harness.Must(t, err)
		copied, err := ix.Text(ctx)
		harness.Must(t, err)
		harness.Equal(t, "the index's circles", spell(copied), shapes.Records)

		patterns := []string{primerOf(rng, shapes), primerOf(rng, shapes)}
		opts := saindex.AmpliconOptions{MaxLength: 60}
		opts.Mismatches, opts.Threads = rng.IntN(3), shared.Threads
		want, wantCounts := wantedHitsOn(shapes, patterns, opts.Mismatches)
		var got []saindex.Hit
		harness.Must(t, ix.Locate(ctx, patterns, opts.SearchOptions, harness.Into(&got, same[saindex.Hit])))
		harness.Equal(t, fmt.Sprint(patterns, " in ", graph), got, want)
		counts, err := ix.Count(ctx, patterns, opts.SearchOptions)
		harness.Must(t, err)
		harness.Equal(t, "counts", counts, wantCounts)

		pair := saindex.PrimerPair{Forward: patterns[0], Reverse: patterns[1]}
		var products []saindex.Amplicon
		err = ix.Amplicons(ctx, []saindex.PrimerPair{pair}, opts, harness.Into(&products, same[saindex.Amplicon]))
		harness.Must(t, errors.Join(err, ix.Close()))
		harness.Equal(t, "products", products, wantedAmplicons(shapes, pair, opts))
	})
}

// tinyWith is tiny as a graph's segment, with the given numbers in its OVLP section.
func tinyWith(overlaps ...uint64) []byte {
	const notesAt = 5
	file := tiny()
	file.sections[notesAt].content = littleEndian[uint64](1, 0, 2, 0)
	file.sections = slices.Insert(file.sections, notesAt+1, section{"OVLP", true, littleEndian(overlaps...)})
	return file.bytes()
}

func TestOverlapsByteByByte(t *testing.T) {
	t.Parallel()
	text := readGraph(t, "S\tx\tACAAC\nL\tx\t+\tx\t+\t2M\n")
	harness.Equal(t, "bytes", saved(t.Context(), t, text, saindex.Options{ForwardOnly: true}), tinyWith(0, 2))
}

func TestImpossibleOverlapsAreRefused(t *testing.T) {
	t.Parallel()
	for _, overlaps := range [][]uint64{{0}, {0, 5}, {1, 2}, {0, 1 << 63}, {1 << 63, 1}, {0, 1, 0, 2}} {
		if err := useAll(t, tinyWith(overlaps...)); err == nil || !strings.HasPrefix(err.Error(), "x.index: corrupt index") {
			t.Errorf("%d: got %v", overlaps, err)
		}
	}
}
