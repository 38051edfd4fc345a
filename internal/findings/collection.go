package findings

import (
	"cmp"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/distance"
)

// Collection is which of many genomes are alike.
type Collection struct {
	Outlines []Outline
	Table    *distance.Table
	Tree     *distance.Cluster
	// Related has the pairs that align, the most alike first.
	Related []distance.Pair
	// Groups are the genomes that are joined by a chain of related pairs, the largest group first.
	Groups [][]int
}

// OfCollection examines three genomes or more, from the table of all their pairs.
func OfCollection(outlines []Outline, pairs *distance.Table, opts Options) *Results {
	c := &Collection{Outlines: outlines, Table: pairs, Tree: pairs.Cluster(), Groups: groupsOf(len(outlines), pairs)}
	c.Related = slices.DeleteFunc(slices.Clone(pairs.Pairs), func(p distance.Pair) bool { return math.IsNaN(p.Identity) })
	slices.SortStableFunc(c.Related, func(a, b distance.Pair) int { return cmp.Compare(b.Identity, a.Identity) })
	return &Results{Options: opts, Collection: c}
}

func groupsOf(genomes int, pairs *distance.Table) (groups [][]int) {
	isTaken := make([]bool, genomes)
	for first := range isTaken {
		if isTaken[first] {
			continue
		}
		group := []int{first}
		isTaken[first] = true
		for i := 0; i < len(group); i++ {
			for other := range isTaken {
				if !isTaken[other] && !math.IsNaN(pairs.At(group[i], other).Identity) {
					group, isTaken[other] = append(group, other), true
				}
			}
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
	return groups
}
