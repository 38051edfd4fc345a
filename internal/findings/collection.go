package findings

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align/collection"
)

// BytesPerPair is the memory that a Collection takes for each pair: in two lists that grow, and in clustering.
const BytesPerPair = 400

// Collection is which of many genomes are alike.
type Collection struct {
	Outlines []Outline
	// Pairs has all, by A and then by B.
	Pairs []collection.Pair
	Tree  *Cluster
	// Related has the linked pairs, the most alike first. Others may share no more than a plasmid.
	Related []collection.Pair
	// Groups are the genomes that are joined by a chain of linked pairs, the largest group first.
	Groups [][]int
}

// OfCollection examines two genomes or more, from all their pairs.
func OfCollection(outlines []Outline, pairs []collection.Pair, opts Options) *Results {
	c := &Collection{Outlines: outlines, Pairs: pairs}
	c.Tree, c.Groups = c.link(), c.groups()
	c.Related = slices.DeleteFunc(slices.Clone(pairs), func(p collection.Pair) bool { return !p.IsLinked })
	slices.SortStableFunc(c.Related, func(a, b collection.Pair) int { return cmp.Compare(b.Identity, a.Identity) })
	return &Results{Options: opts, Collection: c}
}

// At returns the pair of two genomes, in either order. A genome is identical with itself.
func (c *Collection) At(a, b int) collection.Pair {
	if a == b {
		return collection.Pair{A: a, B: b, Identity: 100, IsLinked: true}
	}
	a, b = min(a, b), max(a, b)
	return c.Pairs[a*(2*len(c.Outlines)-a-1)/2+b-a-1]
}

func (c *Collection) groups() (groups [][]int) {
	isTaken := make([]bool, len(c.Outlines))
	for first := range isTaken {
		if isTaken[first] {
			continue
		}
		group := []int{first}
		isTaken[first] = true
		for i := 0; i < len(group); i++ {
			for other := range isTaken {
				if !isTaken[other] && c.At(group[i], other).IsLinked {
					group, isTaken[other] = append(group, other), true
				}
			}
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
	return groups
}
