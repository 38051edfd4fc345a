package kmer

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// naiveReads answers for any assembly from a map of the reads' k-mers.
type naiveReads struct {
	counts      map[string]int
	k, minCount int
	both        bool
}

func (r naiveReads) accuracy(records ...string) Accuracy {
	want, copies := Accuracy{K: r.k, MinCount: r.minCount}, oracle.Kmers(records, r.k, r.both)
	for kmer, n := range copies {
		want.Kmers += n
		if r.counts[kmer] == 0 {
			want.Missing += n
		}
	}
	for kmer, count := range r.counts {
		if count >= r.minCount {
			want.Solid, want.Found = want.Solid+1, want.Found+min(copies[kmer], 1)
		}
	}
	return want
}

func (r naiveReads) spectrum(records []string) map[int][]Bin {
	copies, sums := oracle.Kmers(records, r.k, r.both), map[int]map[int]int{}
	for kmer, count := range r.counts {
		if sums[copies[kmer]] == nil {
			sums[copies[kmer]] = map[int]int{}
		}
		sums[copies[kmer]][count]++
	}
	byCopies := map[int][]Bin{}
	for n, sum := range sums {
		byCopies[n] = binsOf(sum)
	}
	return byCopies
}

func (r naiveReads) errors(records []string) (regions []saindex.Region) {
	for record, bases := range records {
		for p := 0; p+r.k <= len(bases); p++ {
			if !r.lacks(bases[p : p+r.k]) {
				continue
			}
			if last := len(regions) - 1; last >= 0 && regions[last].Record == record && regions[last].End >= p {
				regions[last].End = p + r.k
			} else {
				regions = append(regions, saindex.Region{Record: record, Start: p, End: p + r.k})
			}
		}
	}
	return regions
}

func (r naiveReads) lacks(window string) bool {
	for kmer := range oracle.Kmers([]string{window}, r.k, r.both) {
		return r.counts[kmer] == 0
	}
	return false
}

func TestAssessHaplotypesEqualsBruteForce(t *testing.T) {
	t.Parallel()
	counterRounds(t, 40, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		assemblies := [][]string{records[:2], {oracle.Substitute(rng, records[1], 0.01), records[0]}, records[1:2]}[:2+rng.IntN(2)]
		var texts []*saindex.Text
		for _, assembly := range assemblies {
			texts = append(texts, harness.Text(assembly...))
		}
		reads := append(slices.Clone(records[1:]), oracle.Substitute(rng, records[0], 0.01))
		naive := naiveReads{oracle.Kmers(reads, k, !opts.ForwardOnly), k, 1 + rng.IntN(3), !opts.ForwardOnly}
		hasDetail := rng.IntN(3) > 0
		each, together, err := AssessHaplotypes(ctx, texts, streamed(rng, reads), k, AssessOptions{opts, naive.minCount, hasDetail, hasDetail})
		harness.Must(t, err)

		for i, got := range append(each, together) {
			assembly := slices.Concat(assemblies...)
			if got != together {
				assembly = assemblies[i]
			}
			harness.Equal(t, "accuracy", []Accuracy{got.Accuracy}, []Accuracy{naive.accuracy(assembly...)})
			if want := naive.spectrum(assembly); !maps.EqualFunc(got.ByCopies, want, slices.Equal) {
				t.Errorf("spectrum %d: got %v, want %v", i, got.ByCopies, want)
			}
			if got == together || !hasDetail {
				assembly = nil
			}
			var byRecord []Accuracy
			for _, record := range assembly {
				byRecord = append(byRecord, naive.accuracy(record))
			}
			harness.Equal(t, "records", got.Records, byRecord)
			harness.Equal(t, "errors", slices.Collect(got.Errors()), naive.errors(assembly))
		}
	})
}

func assessFASTA(t *testing.T, assembly string, records []string, k int, forwardOnly bool) *Assessment {
	t.Helper()
	reads := func(c *Counter) error {
		return c.Read(fasta.NewReader(strings.NewReader(">r\n"+strings.Join(records, "\n>r\n")), "given.fa"))
	}
	var opts AssessOptions
	opts.ForwardOnly = forwardOnly
	a, err := Assess(t.Context(), harness.Text(assembly), reads, k, opts)
	harness.Must(t, err)
	return a
}

func TestAssembliesAreToldFromReads(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	genome := oracle.Random(rng, "ACGT", 100_000) + strings.Repeat(oracle.Random(rng, "ACGT", 5000), 20)
	other := oracle.Substitute(rng, genome, 0.01)
	var contigs []string
	for contig := range slices.Chunk([]byte(other), 500) {
		contigs = append(contigs, string(contig))
	}
	longReads := func(count, length int, errorRate float64) (reads []string) {
		for range count {
			reads = append(reads, oracle.Substitute(rng, genome[rng.IntN(len(genome)-length):][:length], errorRate))
		}
		return reads
	}
	for name, c := range map[string]struct {
		records    []string
		isAssembly bool
	}{
		"the assembly itself":  {[]string{genome}, true},
		"the other strand":     {[]string{oracle.ReverseComplement(other)}, true},
		"a distant haplotype":  {[]string{oracle.Substitute(rng, genome, 0.03)}, true},
		"part of a haplotype":  {[]string{other[:60_000]}, true},
		"short contigs":        {contigs, true},
		"short reads, 1-fold":  {oracle.Reads(rng, []string{genome}, 1, 0.002), false},
		"long reads, 1-fold":   {longReads(40, 5000, 0.001), false},
		"long reads, 10-fold":  {longReads(20, 100_000, 0.001), false},
		"noisy reads, 3-fold":  {longReads(30, 20_000, 0.08), false},
		"another genome's DNA": {[]string{oracle.Random(rng, "ACGT", 200_000)}, false},
	} {
		var want []string
		if c.isAssembly {
			want = []string{"given.fa"}
		}
		for _, k := range []int{15, 41} {
			harness.Equal(t, fmt.Sprint(name, " at k = ", k), assessFASTA(t, genome, c.records, k, false).AssembliesInReads, want)
		}
	}
}

func TestForwardOnlyWarnsOfReadsOfBothStrands(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	genome := oracle.Random(rng, "ACGT", 5000)
	mixed := oracle.Reads(rng, []string{genome}, 40, 0)
	stranded := slices.DeleteFunc(slices.Clone(mixed), func(read string) bool { return !strings.Contains(genome, read) })
	warns := func(reads []string, forwardOnly bool) bool {
		return strings.Contains(strings.Join(assessFASTA(t, genome, reads, 21, forwardOnly).Warnings, "\n"), "strand")
	}
	harness.Equal(t, "warnings", []bool{warns(mixed, true), warns(stranded, true), warns(mixed, false)}, []bool{true, false, false})
}
