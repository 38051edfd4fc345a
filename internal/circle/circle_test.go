package circle

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func circleAndLine(circle, line string) *dna.Text {
	return (*dna.Text)(harness.Shaped(oracle.Shapes{Records: []string{circle, line}, IsCircle: []bool{true, false}}))
}

// The circle TACACCGAT has GATTACA from 6, across its origin. The line has it from 1.
func TestFoldPairKeepsAMatchOnce(t *testing.T) {
	t.Parallel()
	text := circleAndLine("TACACCGAT", "TGATTACAG")
	for _, c := range []struct {
		what                     string
		inCircle, inLine, length int
		isKept                   bool
	}{
		{"the whole match", 6, 1, 7, true},
		{"its part after the origin", 0, 4, 4, false},
		{"its part before the origin", 6, 1, 3, false},
		{"the same match a turn later", 15, 1, 7, false},
	} {
		pair := saindex.Pair{First: saindex.Place{Start: c.inCircle}, Second: saindex.Place{Record: 1, Start: c.inLine}, Length: c.length}
		if folded, isKept := FoldPair(text, text, pair); isKept != c.isKept || isKept && folded != pair {
			t.Errorf("%s: got %+v, kept %t", c.what, folded, isKept)
		}
	}
}

func TestUnrollPassesARepeatedStart(t *testing.T) {
	t.Parallel()
	const length, repeated = 5000, 300
	circle := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", length)
	marginBeside := func(line string) int {
		unrolled, release, err := Unroll(t.Context(), 2, circleAndLine(circle, line))
		harness.Must(t, err)
		defer release()
		return unrolled[0].Length(0) - length
	}
	if margin := marginBeside("GATTACA"); margin <= 0 || margin >= repeated {
		t.Errorf("a unique start is unrolled by %d bases, want a few dozen", margin)
	}
	for _, line := range []string{circle[:repeated], oracle.ReverseComplement(circle[:repeated])} {
		if margin := marginBeside(line); margin <= repeated {
			t.Errorf("a start of %d repeated bases is unrolled by only %d", repeated, margin)
		}
	}
}

// Of 0 to 99 the fold keeps the multiples of 20, so that a first search is too short, and moves 0 to 50.
func TestListYieldsTheTopInFoldedOrder(t *testing.T) {
	t.Parallel()
	list := List[int]{
		Search: func(top int, yield func(int) error) error {
			for n := 0; n < 100 && (top == 0 || n < top); n++ {
				if err := yield(n); err != nil {
					return err
				}
			}
			return nil
		},
		Fold: func(n int) (int, bool) {
			if n == 0 {
				return 50, true
			}
			return n, n%20 == 0
		},
		Compare: func(a, b int) int { return a - b },
	}
	for top := range 7 {
		var got []int
		harness.Must(t, list.Each(top, harness.Into(&got, func(n int) int { return n })))
		harness.Equal(t, fmt.Sprint("top ", top), got, harness.Top([]int{20, 40, 50, 60, 80}, top))
	}
}
