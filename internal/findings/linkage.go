package findings

import (
	"cmp"
	"slices"
)

// A Cluster is one genome, or two clusters joined.
type Cluster struct {
	// Genome is its first, by number, and Size counts them.
	Genome, Size int
	Left, Right  *Cluster
	// Distance is the mean of 100 - identity between Left and Right. Genomes without a link are unlinked apart.
	Distance float64
}

// unlinked is further than any alignment.
const unlinked = 30

// Leaves returns the genomes from left to right.
func (c *Cluster) Leaves() []int {
	if c.Left == nil {
		return []int{c.Genome}
	}
	return append(c.Left.Leaves(), c.Right.Leaves()...)
}

// link joins the genomes by average linkage (UPGMA). It follows a chain of nearest
// neighbours until two are each other's, and joins those, which takes quadratic time in all.
func (c *Collection) link() *Cluster {
	var open []*Cluster
	// apart has the distances between the open clusters, by their first genomes.
	apart := make([][]float64, len(c.Outlines))
	for a := range apart {
		open = append(open, &Cluster{Genome: a, Size: 1})
		for b := range apart {
			distance := float64(unlinked)
			if p := c.At(a, b); p.IsLinked {
				distance = 100 - p.Identity
			}
			apart[a] = append(apart[a], distance)
		}
	}
	var chain []*Cluster
	for len(open) > 1 {
		if len(chain) == 0 {
			chain = append(chain, open[0])
		}
		last := chain[len(chain)-1]
		others := slices.DeleteFunc(slices.Clone(open), func(c *Cluster) bool { return c == last })
		distanceTo := func(c *Cluster) float64 { return apart[last.Genome][c.Genome] }
		nearest := slices.MinFunc(others, func(a, b *Cluster) int { return cmp.Compare(distanceTo(a), distanceTo(b)) })
		if len(chain) == 1 || distanceTo(nearest) < distanceTo(chain[len(chain)-2]) {
			chain = append(chain, nearest)
			continue
		}
		before := chain[len(chain)-2]
		others[slices.Index(others, before)] = join(before, last, apart)
		open, chain = others, chain[:len(chain)-2]
	}
	return open[0]
}

// join returns the cluster of two, and puts its distances in the place of the first one's.
func join(a, b *Cluster, apart [][]float64) *Cluster {
	if a.Genome > b.Genome {
		a, b = b, a
	}
	joined := &Cluster{a.Genome, a.Size + b.Size, a, b, apart[a.Genome][b.Genome]}
	for other := range apart {
		mean := (float64(a.Size)*apart[a.Genome][other] + float64(b.Size)*apart[b.Genome][other]) / float64(joined.Size)
		apart[a.Genome][other], apart[other][a.Genome] = mean, mean
	}
	return joined
}
