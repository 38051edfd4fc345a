package saindex_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func TestAmplifySaysWhyPairsFail(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	line, circle, absent := oracle.Random(rng, "ACGT", 3000), oracle.Random(rng, "ACGT", 2000), oracle.Random(rng, "ACGT", 20)
	plus := func(record string, start int) string { return record[start : start+20] }
	minus := func(record string, start int) string { return oracle.ReverseComplement(plus(record, start)) }
	line += minus(line, 700) // A second hit, far away and on the other strand.
	text := harness.Shaped(oracle.Shapes{Records: []string{line, circle}, IsCircle: []bool{false, true}})

	pairs := []saindex.PrimerPair{{Forward: plus(line, 100), Reverse: minus(line, 1080)}}
	var want []saindex.FailedPair
	fails := func(forward, reverse string, cause saindex.PairFailure, length int) {
		want = append(want, saindex.FailedPair{Pair: len(pairs), Cause: cause, Length: length})
		pairs = append(pairs, saindex.PrimerPair{Forward: forward, Reverse: reverse})
	}
	fails(absent, absent, saindex.NeitherHits, 0)
	fails(absent, minus(line, 500), saindex.ForwardMisses, 0)
	fails(plus(line, 100), absent, saindex.ReverseMisses, 0)
	fails(plus(line, 100), minus(circle, 500), saindex.OtherRecords, 0)
	fails(plus(line, 100), plus(line, 700), saindex.OneStrand, 0)
	fails(minus(line, 100), minus(line, 500), saindex.OneStrand, 0)
	fails(plus(line, 100), plus(line, 100), saindex.OneStrand, 0)
	fails(plus(line, 120), minus(line, 100), saindex.FacingAway, 0)
	fails(minus(line, 100), plus(line, 500), saindex.FacingAway, 0)
	fails(plus(line, 100), minus(line, 119), saindex.Overlapping, 0)
	fails(plus(line, 119), minus(line, 100), saindex.Overlapping, 0)
	fails(plus(line, 100), minus(line, 1081), saindex.TooLong, 1001)
	fails(plus(line, 700), plus(line, 700), saindex.TooLong, 2320)
	fails(plus(circle, 500), minus(circle, 100), saindex.TooLong, 1620)
	fails(minus(line, 500), plus(line, 100), saindex.ReverseFirst, 420)

	opts := saindex.AmpliconOptions{MaxLength: 1000}
	opts.ForwardOnly = true
	got, err := text.Amplify(t.Context(), pairs, opts, func(saindex.Amplicon) error { return nil })
	harness.Must(t, err)
	harness.Equal(t, "failures", got, want)
}
