package collection

import (
	"cmp"
	"slices"
)

// A Shrink says that the core has Without positions, and only With once a genome is added.
type Shrink struct{ Genome, Without, With int }

func (s Shrink) isLarge() bool { return 10*(s.Without-s.With) > s.Without }

// Shrinks returns the samples that cost the core more than a tenth. Two outgroups would hide each
// other if each were measured against all the rest. So each is measured against the core of the
// ordinary samples: those that cost no tenth when they are added, the most complete first.
func (c *Collection) Shrinks() (large []Shrink) {
	order := make([]int, len(c.samples))
	sizes := make([]int, len(c.samples))
	for i, s := range c.samples {
		order[i], sizes[i] = i, sizeOf(s.examined)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	var ordinary, outliers []int
	core := c.wholeReference()
	for _, i := range order {
		smaller := intersect(core, c.samples[i].examined)
		if len(ordinary) > 0 && (Shrink{i, sizeOf(core), sizeOf(smaller)}).isLarge() {
			outliers = append(outliers, i)
		} else {
			ordinary, core = append(ordinary, i), smaller
		}
	}
	for _, i := range outliers {
		large = append(large, Shrink{i, sizeOf(core), sizeOf(intersect(core, c.samples[i].examined))})
	}
	c.leaveEachOut(ordinary, c.wholeReference(), func(i int, others []span) {
		large = append(large, Shrink{i, sizeOf(others), sizeOf(core)})
	})
	large = slices.DeleteFunc(large, func(s Shrink) bool { return !s.isLarge() })
	slices.SortFunc(large, func(a, b Shrink) int { return cmp.Compare(a.Genome, b.Genome) })
	return large
}

// leaveEachOut passes visit each of samples, and the part of within that all the others have.
// Halving makes that n log n intersections.
func (c *Collection) leaveEachOut(samples []int, within []span, visit func(sample int, others []span)) {
	if len(samples) == 1 {
		visit(samples[0], within)
	}
	if len(samples) <= 1 {
		return
	}
	halves := [2][]int{samples[:len(samples)/2], samples[len(samples)/2:]}
	for h, half := range halves {
		common := within
		for _, other := range halves[1-h] {
			common = intersect(common, c.samples[other].examined)
		}
		c.leaveEachOut(half, common, visit)
	}
}
