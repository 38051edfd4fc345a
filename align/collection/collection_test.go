package collection

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// sourcesOf has a source for each genome, which is named by its number.
func sourcesOf(genomes ...string) (sources []Source) {
	for i, bases := range genomes {
		sources = append(sources, Hold(Genome{fmt.Sprint(i), harness.Text(bases)}))
	}
	return sources
}

func gatherWith(ctx context.Context, t testing.TB, opts Options, ref string, queries ...string) *Collection {
	t.Helper()
	text := harness.Text(ref)
	c := New(ctx, text, opts)
	harness.Must(t, Compare(ctx, text, slices.Values(sourcesOf(queries...)), opts, c.Add))
	return c
}

func gather(ctx context.Context, t testing.TB, ref string, queries ...string) *Collection {
	t.Helper()
	return gatherWith(ctx, t, Options{}, ref, queries...)
}

func rowsOf(rows iter.Seq2[int, []byte]) (all []string) {
	for _, letters := range rows {
		all = append(all, string(letters))
	}
	return all
}

// spelled returns each site with each sample's allele, or "." for none.
func spelled(c *Collection) (sites []string) {
	for site := range c.Sites() {
		text := fmt.Sprint(site.Start, " ", site.Alleles[0])
		for _, genotype := range site.Genotypes {
			text += " " + append([]string{"."}, site.Alleles...)[genotype+1]
		}
		sites = append(sites, text)
	}
	return sites
}

func TestSitesAndCoreEqualTheColumnsOfTheGenomes(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 20, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		genomes := []string{oracle.Random(rng, "ACGT", 3000)}
		for range 1 + rng.IntN(5) {
			letters := []byte(genomes[rng.IntN(len(genomes))])
			for range 20 {
				letters[50+100*rng.IntN(len(letters)/100)] = "ACGTN"[rng.IntN(5)]
			}
			genomes = append(genomes, string(letters[:len(letters)-100*rng.IntN(3)]))
		}
		var sites, full []string
		var constant [4]int
		for _, g := range genomes {
			full = append(full, g+strings.Repeat("-", 3000-len(g)))
		}
		core, examined := make([]string, len(genomes)), 0
		for p := range genomes[0] {
			var column []string
			for _, g := range genomes {
				column = append(column, strings.ReplaceAll((g + strings.Repeat("N", 3000))[p:p+1], "N", "."))
			}
			isWhole, varies := !slices.Contains(column, "."), strings.Trim(strings.Join(column, ""), "."+column[0]) != ""
			if varies {
				sites = append(sites, fmt.Sprint(p, " ", strings.Join(column, " ")))
			}
			for i := 0; isWhole && varies && i < len(core); i++ {
				core[i] += column[i]
			}
			if isWhole {
				examined++
			}
			if isWhole && !varies {
				constant[strings.Index("ACGT", column[0])]++
			}
		}
		c := gather(ctx, t, genomes[0], genomes[1:]...)
		harness.Equal(t, "sites", spelled(c), sites)
		harness.Equal(t, "core", rowsOf(c.Core()), core)
		harness.Equal(t, "full", rowsOf(c.Full()), full)
		if got := c.ConstantSites(); got != constant {
			t.Errorf("got %v constant sites, want %v", got, constant)
		}
		for region := range c.Examined() {
			examined -= region.End - region.Start
		}
		if examined != 0 {
			t.Errorf("Examined is off by %d positions", examined)
		}
	})
}

func TestIndelsBesideOtherSamples(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := oracle.Random(rng, "ACGT", 199)+"G", "G"+oracle.Random(rng, "ACGT", 199)
	c := gather(t.Context(), t, a+"CAT"+b, a+b, a+"CTT"+b, a+"TTCAT"+b, a[:150])
	harness.Equal(t, "sites", spelled(c), []string{"199 G . G GTT .", "199 GCAT G GCAT . .", "201 A . T A ."})
	harness.Equal(t, "full", rowsOf(c.Full())[1:4], []string{a + "---" + b, a + "CTT" + b, a + "CAT" + b})
}

func TestEachOutgroupIsNamedWithWhatItCosts(t *testing.T) {
	t.Parallel()
	ref := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 10_000)
	for _, c := range []struct {
		ends []int
		want []Shrink
	}{
		{[]int{8000, 8000, 7500}, nil},
		{[]int{5000, 9500, 5000, 9000}, []Shrink{{0, 9000, 5000}, {2, 9000, 5000}}},
		{[]int{6000}, []Shrink{{0, 10_000, 6000}}},
	} {
		var queries []string
		for _, end := range c.ends {
			queries = append(queries, ref[:end])
		}
		harness.Equal(t, fmt.Sprint(c.ends), gather(t.Context(), t, ref, queries...).Shrinks(), c.want)
	}
}

func TestFullTellsBreaksAndDoubtsFromWhatDoesNotAlign(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	first, second, gap := oracle.Random(rng, "ACGT", 2000), oracle.Random(rng, "ACGT", 500), strings.Repeat("N", 300)
	changed := oracle.ChangeAt(first, 30, 500)
	ref, query := harness.Text(first, second), harness.Text(oracle.ReverseComplement(changed[:1000]+gap+changed[1300:]))
	opts := Options{Mask: []saindex.Region{{Start: 600, End: 610}}}
	c := New(t.Context(), ref, opts)
	harness.Must(t, Compare(t.Context(), ref, slices.Values([]Source{Hold(Genome{"q", query})}), opts, func(g Aligned) error {
		g.Comparison = g.Trusted()
		return c.Add(g)
	}))
	want := changed[:30] + "N" + changed[31:600] + gap[:10] + changed[610:1000] + gap + changed[1300:] + strings.Repeat("-", 500)
	harness.Equal(t, "rows", rowsOf(c.Full()), []string{first + second, want})
}

func TestSitesGoOnAcrossTheWindowsOfALongReference(t *testing.T) {
	t.Parallel()
	ref := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 200_000)
	c := gather(t.Context(), t, ref, oracle.ChangeAt(ref, 65_535, 199_000), oracle.ChangeAt(ref, 65_536)[:131_072], ref[65_536:])
	var got []string
	for site := range c.Sites() {
		got = append(got, fmt.Sprint(site.Start, site.Genotypes))
	}
	harness.Equal(t, "sites", got, []string{"65535 [1 0 -1]", "65536 [0 1 0]", "199000 [1 -1 0]"})
}
