package collection

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func pairsOf(t testing.TB, d *Distances) (pairs []Pair) {
	t.Helper()
	harness.Must(t, d.Pairs(t.Context(), harness.Into(&pairs, func(p Pair) Pair { return p })))
	return pairs
}

const familyLength, maskFrom, maskTo = 20_000, 3000, 4000

// family returns a reference, and descendants as the rows of an alignment, with "-" for what they lack.
// Changes lie 100 apart and 50 from any cut, so just those beside a cut or in the mask are doubtful.
func family(rng *rand.Rand, size int) (ref string, rows []string) {
	ref = oracle.Random(rng, "ACGT", familyLength)
	whole := []string{ref}
	for range size {
		letters := []byte(whole[rng.IntN(len(whole))])
		for range rng.IntN(30) {
			letters[50+100*rng.IntN(familyLength/100)] = "ACGTACGTN"[rng.IntN(9)]
		}
		whole = append(whole, string(letters))
		from, to := 100*rng.IntN(2)*rng.IntN(100), familyLength-100*rng.IntN(2)*rng.IntN(99)
		rows = append(rows, strings.Repeat("-", from)+string(letters[from:to])+strings.Repeat("-", familyLength-to))
	}
	return ref, rows
}

func withoutGaps(rows []string) (genomes []string) {
	for _, row := range rows {
		genomes = append(genomes, strings.Trim(row, "-"))
	}
	return genomes
}

// pairByColumns counts what a pair's figures are made of.
func pairByColumns(ref string, rows []string, a, b int) Pair {
	p := Pair{A: a, B: b}
	for i := range ref {
		x, y := rows[a][i], rows[b][i]
		if !oracle.IsBase(x) || !oracle.IsBase(y) {
			continue
		}
		isDoubtful := func(row string) bool {
			return row[i] != ref[i] && (i < 100 || i+100 >= len(row) || row[i-100] == '-' || row[i+100] == '-')
		}
		isTrusted := (i < maskFrom || i >= maskTo) && !isDoubtful(rows[a]) && !isDoubtful(rows[b])
		p.Compared++
		if x != y {
			p.SNPs++
		}
		if isTrusted {
			p.TrustedCompared++
		}
		if isTrusted && x != y {
			p.TrustedSNPs++
		}
	}
	p.IsLinked = 2*p.Compared >= familyLength
	return p
}

func TestDistancesOnAReferenceEqualThoseOfTheColumns(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 16, func(ctx context.Context, rng *rand.Rand, settings saindex.Options) {
		ref, rows := family(rng, 2+rng.IntN(12))
		opts := Options{AlignOptions: align.AlignOptions{Options: settings}, Mask: []saindex.Region{{Start: maskFrom, End: maskTo}}}
		genomes, limit := withoutGaps(rows), rng.IntN(30)
		d, err := gatherWith(ctx, t, opts, ref, genomes...).Distances(ctx)
		harness.Must(t, err)

		var near [][2]int
		clusters, unlinked := make([]int, len(rows)), 0
		for i := range clusters {
			clusters[i] = i
		}
		pairs := pairsOf(t, d)
		for _, got := range pairs {
			want := pairByColumns(ref, rows, got.A, got.B)
			want.Identity = 100 * (1 - float64(want.SNPs)/float64(want.Compared))
			want.ShareA, want.ShareB = float64(want.Compared)/float64(len(genomes[got.A])), float64(want.Compared)/float64(len(genomes[got.B]))
			if !got.IsRelated() && max(want.ShareA, want.ShareB) < LeastShare {
				want.Identity, want.ShareA, want.ShareB = got.Identity, got.ShareA, got.ShareB
			}
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
			if !want.IsLinked {
				unlinked++
			} else if want.TrustedSNPs <= limit {
				near = append(near, [2]int{got.A, got.B})
			}
		}
		for range rows {
			for _, p := range near {
				lower := min(clusters[p[0]], clusters[p[1]])
				clusters[p[0]], clusters[p[1]] = lower, lower
			}
		}
		firsts := slices.Compact(slices.Sorted(slices.Values(clusters)))
		for i := range clusters {
			clusters[i] = slices.Index(firsts, clusters[i])
		}

		var within [][2]int
		harness.Must(t, d.Within(ctx, limit, true, harness.Into(&within, func(p Pair) [2]int { return [2]int{p.A, p.B} })))
		harness.Equal(t, "near pairs", within, near)
		got, err := d.Clusters(ctx, limit)
		harness.Must(t, err)
		harness.Equal(t, "clusters", got, clusters)
		if count, _, _ := d.Unlinked(ctx); count != unlinked || len(pairs) != len(rows)*(len(rows)-1)/2 {
			t.Errorf("got %d pairs, of which %d are unlinked; want %d", len(pairs), count, unlinked)
		}
	})
}
