package collection

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// given is a measurer of distances that a test has made up. A negative one is no link.
type given [][]int

func (g given) pair(a, b int) Pair           { return Pair{A: a, B: b, Identity: 100 - float64(g[a][b])} }
func (g given) isLinked(a, b int) bool       { return g[a][b] >= 0 }
func (g given) snps(a, b, _ int, _ bool) int { return g[a][b] }
func (g given) mayLink(int) bool             { return true }

func (g given) tree(t *testing.T, measure Measure) (*Node, []int, error) {
	return newDistances(make([]string, len(g)), g, 2).Tree(t.Context(), measure)
}

// branches returns the length of each, by the leaves on the side of it that lacks leaf 0.
func branches(top *Node, leaves int) map[uint64]float64 {
	lengths := map[uint64]float64{}
	var below func(*Node) uint64
	below = func(node *Node) (set uint64) {
		for _, child := range node.Children {
			set |= below(child)
		}
		if node.Children == nil {
			set = 1 << node.Genome
		}
		if node != top {
			lengths[awayFromFirst(set, leaves)] += node.Length
		}
		return set
	}
	below(top)
	return lengths
}

func awayFromFirst(set uint64, leaves int) uint64 {
	if set&1 != 0 {
		return set ^ (1<<leaves - 1)
	}
	return set
}

// plainJoins is the textbook's neighbour joining. It returns the sets of leaves that it joins.
func plainJoins(g given) (sets []uint64) {
	apart := map[uint64]map[uint64]float64{}
	for a := range g {
		apart[1<<a] = map[uint64]float64{}
		for b := range g {
			apart[1<<a][1<<b] = float64(g[a][b])
		}
		sets = append(sets, awayFromFirst(1<<a, len(g)))
	}
	for len(apart) > 3 {
		sums, least := map[uint64]float64{}, math.Inf(1)
		for a := range apart {
			for b := range apart {
				sums[a] += apart[a][b]
			}
		}
		var x, y uint64
		for a := range apart {
			for b := range apart {
				if q := float64(len(apart)-2)*apart[a][b] - sums[a] - sums[b]; a < b && q < least {
					x, y, least = a, b, q
				}
			}
		}
		joined := map[uint64]float64{}
		for other := range apart {
			joined[other] = (apart[x][other] + apart[y][other] - apart[x][y]) / 2
			apart[other][x|y] = joined[other]
		}
		delete(apart, x)
		delete(apart, y)
		apart[x|y], sets = joined, append(sets, awayFromFirst(x|y, len(g)))
	}
	return slices.Sorted(slices.Values(sets))
}

func TestTreeIsThatOfPlainNeighbourJoining(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		// Points on a line are far from any tree once they have noise, and have no ties.
		g, places := make(given, 3+rng.IntN(40)), rng.Perm(50)
		for a := range g {
			g[a] = make([]int, len(g))
			for b := range a {
				g[a][b] = 1e7*max(places[a]-places[b], places[b]-places[a]) + rng.IntN(2e8)
				g[b][a] = g[a][b]
			}
		}
		top, _, err := g.tree(t, TrustedSNPs)
		harness.Must(t, err)
		got := branches(top, len(g))
		harness.Equal(t, "branches", slices.Sorted(maps.Keys(got)), plainJoins(g))
		if shortest := slices.Min(slices.Collect(maps.Values(got))); shortest < 0 {
			t.Errorf("a branch has %g", shortest)
		}
	}
}

func TestTreeHasTheLengthsOfAnAdditiveOne(t *testing.T) {
	t.Parallel()
	// ((0:2,1:3):3,2:4,(3:2,4:1):2)
	five := given{{0, 5, 9, 9, 8}, {5, 0, 10, 10, 9}, {9, 10, 0, 8, 7}, {9, 10, 8, 0, 3}, {8, 9, 7, 3, 0}}
	for _, c := range []struct {
		distances given
		measure   Measure
		want      map[uint64]float64
	}{
		{five, TrustedSNPs, map[uint64]float64{0b11110: 2, 0b10: 3, 0b100: 4, 0b1000: 2, 0b10000: 1, 0b11100: 3, 0b11000: 2}},
		{given{{0, 7}, {7, 0}}, TrustedSNPs, map[uint64]float64{0b10: 7}},
		{given{{0, 50}, {50, 0}}, Divergence, map[uint64]float64{0b10: 0.5}},
		{given{{0, 1, 1}, {1, 0, 8}, {1, 8, 0}}, TrustedSNPs, map[uint64]float64{0b110: 0, 0b10: 4, 0b100: 4}},
	} {
		top, _, err := c.distances.tree(t, c.measure)
		harness.Must(t, err)
		if got := branches(top, len(c.distances)); fmt.Sprintf("%.9v", got) != fmt.Sprintf("%.9v", c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

func TestTreeRefusesTooFewGenomesAndTooMany(t *testing.T) {
	t.Parallel()
	if _, _, err := (given{{0, -1}, {-1, 0}}).tree(t, TrustedSNPs); !errors.Is(err, ErrNoTree) {
		t.Errorf("got %v", err)
	}
	if _, _, err := make(given, MaxTreeGenomes+1).tree(t, TrustedSNPs); !errors.Is(err, ErrTooManyForTree) {
		t.Errorf("got %v", err)
	}
	_, leftOut, err := given{{0, 1, -1}, {1, 0, -1}, {-1, -1, 0}}.tree(t, TrustedSNPs)
	harness.Must(t, err)
	harness.Equal(t, "left out", leftOut, []int{2})
}

func TestTheFewestAreDropped(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		conflicts, density := make([]coverage.Bits, 1+rng.IntN(12)), rng.Float64()
		for a := range conflicts {
			conflicts[a] = make(coverage.Bits, 1)
			for b := range a {
				if rng.Float64() < density {
					conflicts[a][0] |= 1 << b
					conflicts[b][0] |= 1 << a
				}
			}
		}
		isAtPeace := func(kept uint64) bool {
			for a := range conflicts {
				if kept>>a&1 != 0 && conflicts[a][0]&kept != 0 {
					return false
				}
			}
			return true
		}
		var kept uint64
		for a, isDropped := range fewestToDrop(conflicts) {
			if !isDropped {
				kept |= 1 << a
			}
		}
		for other := range uint64(1) << len(conflicts) {
			if !isAtPeace(kept) || isAtPeace(other) && bits.OnesCount64(other) > bits.OnesCount64(kept) {
				t.Fatalf("of %b, kept %b and not %b", conflicts, kept, other)
			}
		}
	}
}
