package findings

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// collectionOf links the pairs that have SNPs, each of which costs 1% of identity. The others share a
// plasmid, and nothing else.
func collectionOf(clusters []int, tree *collection.Node, snps map[[2]int]int) *Collection {
	c := &Collection{Members: make([]Member, len(clusters)), Tree: tree}
	for a := range clusters {
		for b := a + 1; b < len(clusters); b++ {
			own, isLinked := snps[[2]int{a, b}]
			c.Pairs = append(c.Pairs, collection.Pair{A: a, B: b, Identity: float64(100 - own), SNPs: own, TrustedSNPs: own, IsLinked: isLinked})
		}
	}
	c.sumUp(clusters)
	return c
}

func TestOnlyLinkedPairsCount(t *testing.T) {
	t.Parallel()
	// 1 and 3 are joined only through 4, so the tree has just 1 and 4. 0 is alone.
	tree := &collection.Node{Children: []*collection.Node{{Genome: 1, Length: 1.5}, {Genome: 4, Length: 1.5}}}
	c := collectionOf([]int{0, 1, 2, 3, 3, 2}, tree, map[[2]int]int{{1, 4}: 3, {3, 4}: 1, {2, 5}: 2})
	var nearest []int
	for _, m := range c.Members {
		nearest = append(nearest, m.Nearest)
	}
	harness.Equal(t, "nearest", nearest, []int{None, 4, 5, 4, 1, 2})
	harness.Equal(t, "groups, links and identities", []int{c.Groups, c.Links, int(c.HighestIdentity), int(c.LowestIdentity)}, []int{3, 3, 99, 97})
	harness.Equal(t, "closest", c.Closest, []collection.Pair{c.At(1, 4)})
	harness.Equal(t, "first in order", slices.Sorted(slices.Values(c.Order[:2])), []int{1, 4})
	harness.Equal(t, "clusters", []string{fmt.Sprint(c.Clusters)}, []string{"[{2 [2 5] 2 -1} {3 [3 4] 1 3}]"})
}

func TestAverageLinkage(t *testing.T) {
	t.Parallel()
	root := collectionOf([]int{0, 1, 2, 3, 4}, nil, map[[2]int]int{{0, 3}: 1, {0, 4}: 5, {3, 4}: 7, {1, 2}: 2}).ByIdentity
	harness.Equal(t, "leaves", Leaves(root), []int{0, 3, 4, 1, 2})
	left, right := root.Children[0], root.Children[1]
	harness.Equal(t, "branches", []float64{left.Length, left.Children[0].Length, left.Children[1].Length, right.Length}, []float64{unlinked - 6, 5, 6, unlinked - 2})
}

// depths returns the length of the path from a node to each leaf below it, and notes that between any two of them.
func depths(node *collection.Node, between map[[2]int]float64) map[int]float64 {
	own := map[int]float64{}
	if len(node.Children) == 0 {
		own[node.Genome] = 0
	}
	for _, child := range node.Children {
		below := depths(child, between)
		for a := range below {
			for b := range own {
				between[[2]int{min(a, b), max(a, b)}] = below[a] + child.Length + own[b]
			}
		}
		for a := range below {
			own[a] = below[a] + child.Length
		}
	}
	return own
}

func TestRootingKeepsEveryDistanceAndHalvesTheLongest(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		longestBranch := 1 + rng.IntN(5)
		var open []*collection.Node
		for genome := range 2 + rng.IntN(12) {
			open = append(open, &collection.Node{Genome: genome, Length: float64(rng.IntN(longestBranch))})
		}
		for len(open) > 3 {
			rng.Shuffle(len(open), func(i, k int) { open[i], open[k] = open[k], open[i] })
			open = append(open[2:], &collection.Node{Children: slices.Clone(open[:2]), Length: float64(rng.IntN(longestBranch))})
		}
		top, want, got := &collection.Node{Children: open}, map[[2]int]float64{}, map[[2]int]float64{}
		depths(top, want)
		deepest := slices.Max(slices.Collect(maps.Values(depths(rootAtMidpoint(top), got))))
		if longest := slices.Max(slices.Collect(maps.Values(want))); !maps.Equal(got, want) || 2*deepest != longest {
			t.Fatalf("got %v with a depth of %v, want %v", got, deepest, want)
		}
	}
}
