package findings

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// BytesPerPair is the memory that a Collection takes for each pair: in its list, and for both trees.
	BytesPerPair = 130
	// closestPairs is the length of Collection.Closest.
	closestPairs = 50
	// None stands for a genome, or a number of SNPs, that does not exist.
	None = -1
)

// A Member is a genome of a collection.
type Member struct {
	Outline
	// Compared is the share of the reference at which it has a base. Without a reference, it is the most
	// that was compared in any of its pairs, as a share of the longer genome.
	Compared float64
	// Cluster counts from 0, by the first genome of each.
	Cluster int
	// Of the genomes that it is linked with, Nearest has the fewest trusted SNPs to it, and Likest the
	// highest identity. Both are None if it has no link. For a genome in the tree, only others in the tree count.
	Nearest, Likest int
	// IsPlaced says that it is in the tree.
	IsPlaced bool
}

// MemberOn measures a genome that was aligned with a reference.
func MemberOn(ref *saindex.Text, g collection.Aligned) Member {
	compared, bases := 0, 0
	for region := range g.Examined() {
		compared += size(region)
	}
	packed := (*dna.Text)(ref)
	for from, to := range packed.Stretches(0, packed.ForwardLen()) {
		bases += to - from
	}
	return Member{Outline: OutlineOf(g.Name, g.Text), Compared: share(compared, bases)}
}

// Collection is which of many genomes are alike.
type Collection struct {
	// Reference is the file that all were aligned with, or empty if each was aligned with each.
	Reference string
	// ClusterSNPs is the most trusted SNPs that join two genomes.
	ClusterSNPs int
	Members     []Member

	// Pairs has all, by A and then by B. Links counts the linked ones; others may share no more than a plasmid.
	Pairs []collection.Pair
	Links int
	// HighestIdentity, LowestIdentity and MostSNPs are among the linked pairs, and MostTrustedSNPs too.
	HighestIdentity, LowestIdentity float64
	MostSNPs, MostTrustedSNPs       int
	// Groups counts the sets of genomes that chains of linked pairs join.
	Groups int
	// Clusters has those of two genomes or more, the largest first.
	Clusters []Cluster

	// Tree is by neighbour joining on trusted SNPs, and Rooted is the same from its midpoint. Both are nil
	// if no pair is linked.
	Tree, Rooted *collection.Node
	// Order has the leaves of Rooted, and then the genomes that are not placed.
	Order []int
	// Closest has the first pairs of placed genomes, by their trusted SNPs.
	Closest []collection.Pair
	// ByIdentity has all genomes, by average linkage.
	ByIdentity *collection.Node
}

// OfCollection examines two genomes or more. It completes c, which comes with its Reference, its
// ClusterSNPs and its Members. The caller sets BytesPerPair aside.
func OfCollection(ctx context.Context, c *Collection, d *collection.Distances, opts Options) (_ *Results, err error) {
	if c.Tree, _, err = d.Tree(ctx, collection.TrustedSNPs); err != nil && !errors.Is(err, collection.ErrNoTree) {
		return nil, err
	}
	c.Pairs = make([]collection.Pair, 0, len(c.Members)*(len(c.Members)-1)/2)
	err = d.Pairs(ctx, func(p collection.Pair) error {
		c.Pairs = append(c.Pairs, p)
		return nil
	})
	if err != nil {
		return nil, err
	}
	clusters, err := d.Clusters(ctx, c.ClusterSNPs)
	if err != nil {
		return nil, err
	}
	c.sumUp(clusters)
	return &Results{Options: opts, Collection: c}, nil
}

// sumUp derives all else from Pairs, Tree and each genome's cluster.
func (c *Collection) sumUp(clusters []int) {
	for i := range c.Members {
		m := &c.Members[i]
		m.Cluster, m.Nearest, m.Likest = clusters[i], None, None
	}
	c.Groups, c.Clusters, c.ByIdentity = c.countGroups(), c.describeClusters(), c.linkByAverage()
	c.place()
	c.LowestIdentity = 100
	for _, p := range c.Pairs {
		c.noteCompared(p)
		if p.IsLinked {
			c.noteLink(p)
		}
	}
}

// At returns the pair of two genomes, in either order. A genome is identical with itself.
func (c *Collection) At(a, b int) collection.Pair {
	if a == b {
		return collection.Pair{A: a, B: b, Identity: 100, IsLinked: true}
	}
	a, b = min(a, b), max(a, b)
	return c.Pairs[a*(2*len(c.Members)-a-1)/2+b-a-1]
}

func (c *Collection) noteCompared(p collection.Pair) {
	if c.Reference != "" {
		return
	}
	a, b := &c.Members[p.A], &c.Members[p.B]
	compared := share(p.Compared, max(a.Bases, b.Bases))
	a.Compared, b.Compared = max(a.Compared, compared), max(b.Compared, compared)
}

func (c *Collection) noteLink(p collection.Pair) {
	c.Links++
	c.HighestIdentity, c.LowestIdentity = max(c.HighestIdentity, p.Identity), min(c.LowestIdentity, p.Identity)
	c.MostSNPs, c.MostTrustedSNPs = max(c.MostSNPs, p.SNPs), max(c.MostTrustedSNPs, p.TrustedSNPs)
	for _, ends := range [][2]int{{p.A, p.B}, {p.B, p.A}} {
		own, other := ends[0], ends[1]
		m := &c.Members[own]
		if m.IsPlaced && !c.Members[other].IsPlaced {
			continue // It may be near only for lack of bases.
		}
		if m.Nearest == None || p.TrustedSNPs < c.At(own, m.Nearest).TrustedSNPs {
			m.Nearest = other
		}
		if m.Likest == None || p.Identity > c.At(own, m.Likest).Identity {
			m.Likest = other
		}
	}
}

func (c *Collection) countGroups() (groups int) {
	isTaken := make([]bool, len(c.Members))
	for first := range isTaken {
		if isTaken[first] {
			continue
		}
		groups++
		group := []int{first}
		isTaken[first] = true
		for i := 0; i < len(group); i++ {
			for other := range isTaken {
				if !isTaken[other] && c.At(group[i], other).IsLinked {
					group, isTaken[other] = append(group, other), true
				}
			}
		}
	}
	return groups
}

// place orders the genomes along the tree, and finds its closest pairs.
func (c *Collection) place() {
	if c.Tree != nil {
		c.Rooted = rootAtMidpoint(c.Tree)
		c.Order = Leaves(c.Rooted)
	}
	for _, genome := range c.Order {
		c.Members[genome].IsPlaced = true
	}
	c.Order = append(c.Order, slices.DeleteFunc(Leaves(c.ByIdentity), func(genome int) bool { return c.Members[genome].IsPlaced })...)
	bySNPs := func(a, b collection.Pair) int {
		return cmp.Or(a.TrustedSNPs-b.TrustedSNPs, a.SNPs-b.SNPs, a.A-b.A, a.B-b.B)
	}
	for _, p := range c.Pairs {
		isAmongClosest := len(c.Closest) < closestPairs || bySNPs(p, c.Closest[closestPairs-1]) < 0
		if isAmongClosest && c.Members[p.A].IsPlaced && c.Members[p.B].IsPlaced {
			c.Closest = insertWithin(c.Closest, closestPairs, p, bySNPs)
		}
	}
}

// insertWithin puts an item into a sorted list, of which it keeps the first so many.
func insertWithin[T any](list []T, most int, item T, compare func(a, b T) int) []T {
	place, _ := slices.BinarySearchFunc(list, item, compare)
	if place == most {
		return list
	}
	return slices.Insert(list[:min(len(list), most-1)], place, item)
}
