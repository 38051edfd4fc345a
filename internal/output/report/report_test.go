package report

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// folder keeps files in memory.
type folder map[string]*bytes.Buffer

func (f folder) Write(name string, write func(io.Writer) error) error {
	f[name] = new(bytes.Buffer)
	return write(f[name])
}

func analyse(ctx context.Context, t *testing.T, opts findings.Options, texts ...*saindex.Text) *Report {
	t.Helper()
	var inputs []findings.Input
	for i, text := range texts {
		inputs = append(inputs, findings.Input{File: fmt.Sprint(i, ".fa"), Text: text})
	}
	opts.K, opts.WithCalls = 21, true
	results, err := findings.Analyse(ctx, inputs, nil, opts)
	harness.Must(t, err)
	return New(results, Settings{})
}

func pageOf(t *testing.T, r *Report) string {
	t.Helper()
	files := folder{}
	harness.Must(t, r.Write(files))
	for name, content := range files {
		if strings.HasSuffix(name, ".svg") && bytes.Contains(content.Bytes(), []byte("NaN,")) {
			t.Errorf("%s has a point that is no number", name)
		}
	}
	const largestPage = 5_000_000
	if size := files["report.html"].Len(); size > largestPage {
		t.Errorf("the page has %d bytes", size)
	}
	return files["report.html"].String()
}

func TestRandomGenomesAreDrawn(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		shapes, least := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(400)), 1+rng.IntN(30)
		if rng.IntN(2) == 0 {
			shapes = oracle.Lines(shapes.Records...)
		}
		pageOf(t, analyse(ctx, t, findings.Options{Options: opts, MinLength: least}, harness.Shaped(shapes)))
	})
}

func TestADraftFollowsTheOtherGenome(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	whole := oracle.Random(rng, "ACGT", 9000)
	draft := harness.Text(oracle.Random(rng, "ACGT", 500), whole[5000:], oracle.ReverseComplement(whole[2000:5000]), whole[:2000])
	for _, isQuery := range []bool{true, false} {
		texts := []*saindex.Text{draft, harness.Text(whole)}
		if isQuery {
			slices.Reverse(texts)
		}
		plot := analyse(t.Context(), t, findings.Options{}, texts...).topics[0].sections()[0].Figures[0].Zoom
		axis := map[bool]zoomAxis{true: plot.Y, false: plot.X}[isQuery]
		harness.Equal(t, "contigs", axis.Records, []zoomRecord{{"s0", 9000, 500, false}, {"s1", 5000, 4000, false}, {"s2", 2000, 3000, true}, {"s3", 0, 2000, false}})
	}
}

func TestPercentagesReachNeitherEnd(t *testing.T) {
	t.Parallel()
	var got []string
	for _, value := range []float64{0, 1e-9, 0.042, 95.083, 99.9932, 99.999999, 100} {
		got = append(got, percentage(value, 2))
	}
	harness.Equal(t, "percentages", got, []string{"0.00%", "0.0001%", "0.042%", "95.08%", "99.9932%", "99.9999%", "100.00%"})
}

func TestThePageStaysSmall(t *testing.T) {
	if testing.Short() {
		t.Skip("it draws tens of thousands of lines")
	}
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	var contigs []string
	for range 25_000 {
		contigs = append(contigs, oracle.Random(rng, "ACGT", 80))
	}
	named := func(records []string) *saindex.Text {
		var b dna.Builder
		for i, record := range rng.Perm(len(records)) {
			b.BeginRecord(fmt.Sprint(i, strings.Repeat("<", 100)))
			b.AddLetters([]byte(records[record]))
		}
		return (*saindex.Text)(b.Finish())
	}
	pageOf(t, analyse(t.Context(), t, findings.Options{}, named(contigs), named(contigs)))
	pageOf(t, analyse(t.Context(), t, findings.Options{}, named(slices.Concat(contigs, contigs))))

	for genomes, figures := range map[int]int{shapedGenomes: 4, 1000: 4, 3: 3} {
		if page := pageOf(t, New(scatteredGenomes(t, genomes), Settings{})); strings.Count(page, "<svg") != figures {
			t.Errorf("the page of %d genomes lacks a tree or a heat map", genomes)
		}
	}
}

// scatteredGenomes have long names, and random alleles at 40 sites. Their maps are noise, which compresses worst.
func scatteredGenomes(t *testing.T, genomes int) *findings.Results {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	root := oracle.Random(rng, "ACGT", 3000)
	ref, found := harness.Text(root), &findings.Collection{Reference: "ref.fa", ClusterSNPs: 10}
	var sources []collection.Source
	for i := range genomes {
		var places []int
		for site := range 40 {
			places = append(places, []int{200 + 60*site}[:rng.IntN(2)]...)
		}
		name := fmt.Sprint(strings.Repeat("&", 100), i)
		sources = append(sources, collection.Hold(collection.Genome{Name: name, Text: harness.Text(oracle.ChangeAt(root, places...))}))
	}
	joint := collection.New(t.Context(), ref, collection.Options{})
	harness.Must(t, collection.Compare(t.Context(), ref, slices.Values(sources), collection.Options{}, func(g collection.Aligned) error {
		found.Members = append(found.Members, findings.MemberOn(ref, g))
		return joint.Add(g)
	}))
	distances, err := joint.Distances(t.Context())
	harness.Must(t, err)
	results, err := findings.OfCollection(t.Context(), found, distances, findings.Options{})
	harness.Must(t, err)
	return results
}
