package findings

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align/collection"
)

// A merge is one genome, or two merges joined.
type merge struct {
	*collection.Node
	// first is its first genome, by number, and size counts them.
	first, size int
	// height is the mean of 100 - identity between its two sides. Genomes without a link are unlinked apart.
	height float64
}

// unlinked is further than any alignment.
const unlinked = 30

// linkByAverage joins the genomes by UPGMA. It follows a chain of nearest
// neighbours until two are each other's, and joins those, which takes quadratic time in all.
func (c *Collection) linkByAverage() *collection.Node {
	var open []*merge
	// apart has the distances between the open merges, by their first genomes.
	apart := make([][]float64, len(c.Members))
	for a := range apart {
		open = append(open, &merge{Node: &collection.Node{Genome: a}, first: a, size: 1})
		apart[a] = slices.Repeat([]float64{unlinked}, len(apart))
		for b := range apart {
			if p := c.At(a, b); p.IsLinked {
				apart[a][b] = 100 - p.Identity
			}
		}
	}
	var chain []*merge
	for len(open) > 1 {
		if len(chain) == 0 {
			chain = append(chain, open[0])
		}
		last := chain[len(chain)-1]
		others := slices.DeleteFunc(slices.Clone(open), func(c *merge) bool { return c == last })
		distanceTo := func(c *merge) float64 { return apart[last.first][c.first] }
		nearest := slices.MinFunc(others, func(a, b *merge) int { return cmp.Compare(distanceTo(a), distanceTo(b)) })
		if len(chain) == 1 || distanceTo(nearest) < distanceTo(chain[len(chain)-2]) {
			chain = append(chain, nearest)
			continue
		}
		before := chain[len(chain)-2]
		others[slices.Index(others, before)] = join(before, last, apart)
		open, chain = others, chain[:len(chain)-2]
	}
	return open[0].Node
}

// join returns the merge of two, and puts its distances in the place of the first one's.
func join(a, b *merge, apart [][]float64) *merge {
	if a.first > b.first {
		a, b = b, a
	}
	joined := &merge{&collection.Node{Children: []*collection.Node{a.Node, b.Node}}, a.first, a.size + b.size, apart[a.first][b.first]}
	a.Length, b.Length = joined.height-a.height, joined.height-b.height
	for other := range apart {
		mean := (float64(a.size)*apart[a.first][other] + float64(b.size)*apart[b.first][other]) / float64(joined.size)
		apart[a.first][other], apart[other][a.first] = mean, mean
	}
	return joined
}
