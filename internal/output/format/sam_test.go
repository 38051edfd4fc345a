package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/saindex"
)

func genomeOf(length int, names ...string) Genome {
	var b dna.Builder
	for _, name := range names {
		b.BeginRecord(name)
		b.AddLetters([]byte(strings.Repeat("A", length)))
	}
	return Genome{Text: (*saindex.Text)(b.Finish())}
}

func TestLongRunsAreSplit(t *testing.T) {
	t.Parallel()
	got := []string{cigarRun(0, "H"), cigarRun(1<<28-1, "H"), cigarRun(1<<28, "H"), cigarRun(1<<29, "S")}
	harness.Equal(t, "runs", got, []string{"", "268435455H", "268435455H1H", "268435455S268435455S2S"})
}

func TestPartsListThePrimaryAndTheirNeighbours(t *testing.T) {
	t.Parallel()
	const count, primary = 1000, 999
	alignments := make([]align.Alignment, count+1)
	for i := range count {
		alignments[i].Ref = saindex.Region{Start: 10 * i, End: 10*i + 7}
		alignments[i].Query = saindex.Region{Start: 10 * i, End: 10*i + 5}
	}
	alignments[count].Extra = true
	g := genomeOf(10*count, "c")
	parts := newSplitParts(g, g, alignments, map[int]int{0: primary})
	entries := func(from, to int) (all string) {
		for i := from; i < to; i++ {
			all += strings.Replace(fmt.Sprintf("c,%d,+,%dS5M2D%dS,60,0;", 10*i+1, 10*i, 9995-10*i), ",0S", ",", 1)
		}
		return all
	}
	first := entries(primary, count)
	harness.Equal(t, "tags",
		[]string{parts.othersOf(primary), parts.othersOf(0), parts.othersOf(500), parts.othersOf(998), parts.othersOf(count)},
		[]string{entries(0, primary), first + entries(1, 257), first + entries(372, 500) + entries(501, 629), first + entries(743, 998), ""})
}

func TestQueryNamesAreDistinctAndShortEnough(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("x", 254)
	var names queryNames
	var got []string
	for _, file := range [][]string{{"q", long}, {"q", "q_2"}, {"q_3", long}} {
		nameOf := names.claim(genomeOf(1, file...), []int{0, 1})
		got = append(got, nameOf(0), nameOf(1))
	}
	harness.Equal(t, "names", got, []string{"q", long, "q_3", "q_2", "q_3_2", long[:252] + "_2"})
}
