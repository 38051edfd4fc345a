package cohort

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

func gather(ctx context.Context, t *testing.T, ref string, queries ...string) *Cohort {
	t.Helper()
	text := harness.Text(ref)
	aligner, err := align.NewAligner(ctx, text, align.AlignOptions{})
	harness.Must(t, err)
	defer aligner.Close()
	c := New(ctx, text)
	for _, query := range queries {
		comparison, err := aligner.Align(ctx, harness.Text(query))
		harness.Must(t, err)
		harness.Must(t, c.Add(comparison))
	}
	return c
}

// spelled returns each site with each sample's allele, or "." for none.
func spelled(c *Cohort) (sites []string) {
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
		var sites []string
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
		}
		c := gather(ctx, t, genomes[0], genomes[1:]...)
		harness.Equal(t, "sites", spelled(c), sites)
		var rows []string
		for _, letters := range c.Core() {
			rows = append(rows, string(letters))
		}
		harness.Equal(t, "core", rows, core)
		for region := range c.Aligned() {
			examined -= region.End - region.Start
		}
		if examined != 0 {
			t.Errorf("Aligned is off by %d positions", examined)
		}
	})
}

func TestIndelsBesideOtherSamples(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := oracle.Random(rng, "ACGT", 199)+"G", "G"+oracle.Random(rng, "ACGT", 199)
	c := gather(t.Context(), t, a+"CAT"+b, a+b, a+"CTT"+b, a+"TTCAT"+b, a[:150])
	harness.Equal(t, "sites", spelled(c), []string{"199 G . G GTT .", "199 GCAT G GCAT . .", "201 A . T A ."})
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
