package collection

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/job/parallel"
)

// Clusters returns the number of each genome's cluster, counting from 0 in the order of their first
// genomes. A chain of linked pairs, each at most so many trusted SNPs apart, joins the genomes of one.
func (d *Distances) Clusters(ctx context.Context, snps int) ([]int, error) {
	linkable := d.linkable()
	sets := newForest(len(d.Names))
	err := parallel.Each(ctx, d.threads, len(linkable), func(_, i int) error {
		a := linkable[i]
		for _, b := range linkable[i+1:] {
			if sets.root(a) != sets.root(b) && d.isWithin(a, b, snps, true) {
				sets.join(a, b)
			}
		}
		return nil
	})
	clusters, count := make([]int, len(d.Names)), 0
	for genome := range clusters {
		if first := sets.root(genome); first < genome {
			clusters[genome] = clusters[first]
		} else {
			clusters[genome], count = count, count+1
		}
	}
	return clusters, err
}

// linkable returns the genomes that may be linked with another.
func (d *Distances) linkable() (genomes []int) {
	for genome := range d.Names {
		if d.mayLink(genome) {
			genomes = append(genomes, genome)
		}
	}
	return genomes
}

// A forest is disjoint sets that several workers join at once. The root of a set is its lowest member.
type forest struct {
	parents []atomic.Int32
	joining sync.Mutex
}

func newForest(members int) *forest {
	f := &forest{parents: make([]atomic.Int32, members)}
	for i := range f.parents {
		f.parents[i].Store(int32(i))
	}
	return f
}

// root halves the path as it goes. Any ancestor is a valid parent, so that needs no lock.
func (f *forest) root(member int) int {
	for {
		parent := f.parents[member].Load()
		grandparent := f.parents[parent].Load()
		if parent == grandparent {
			return int(parent)
		}
		f.parents[member].Store(grandparent)
		member = int(grandparent)
	}
}

func (f *forest) join(a, b int) {
	f.joining.Lock()
	defer f.joining.Unlock()
	a, b = f.root(a), f.root(b)
	f.parents[max(a, b)].Store(int32(min(a, b)))
}
