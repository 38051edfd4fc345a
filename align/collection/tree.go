package collection

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// MaxTreeGenomes is the most genomes of which a tree is made. Their distances take 1.6 GB.
const MaxTreeGenomes = 20_000

// TreeBytesPerPair is about the memory that Tree takes for each pair of genomes.
const TreeBytesPerPair = 9

// ErrTooManyForTree refuses more than MaxTreeGenomes.
var ErrTooManyForTree = fmt.Errorf("a tree is limited to %d genomes; cluster them first, and take a tree of each cluster", MaxTreeGenomes)

// ErrNoTree says that a tree would have under two leaves.
var ErrNoTree = errors.New("no two of the genomes are linked, so there is no tree")

// A Measure is what the branches of a tree count.
type Measure int

// The measures.
const (
	// TrustedSNPs are a pair's.
	TrustedSNPs Measure = iota
	// Divergence is 1 - Identity / 100.
	Divergence
)

// A Node is a genome, which has no children, or a fork of a tree.
type Node struct {
	Genome   int
	Children []*Node
	// Length is that of the branch to its parent. It is never negative.
	Length float64
}

// Tree returns the neighbour-joining tree of the genomes (Saitou and Nei 1987). It has no root, so it is
// given from a fork of three. It takes a distance between any two leaves, and leaves out as few genomes as
// it can so that all pairs of the rest are linked.
func (d *Distances) Tree(ctx context.Context, measure Measure) (top *Node, leftOut []int, err error) {
	if len(d.Names) > MaxTreeGenomes {
		return nil, nil, ErrTooManyForTree
	}
	linkable := d.linkable()
	var plan memory.Plan
	defer plan.Free()
	var cells []uint64
	memory.Array(&plan, &cells, len(linkable)*len(linkable)/2)
	plan.Allow(memory.ListBytes[Node](4*len(linkable)) + int64(len(linkable)*len(linkable)/8))
	if _, err := memory.Commit(ctx, &plan); err != nil {
		return nil, nil, err
	}
	leaves, err := d.mostLinked(ctx, linkable)
	if err != nil {
		return nil, nil, err
	}
	if len(leaves) < 2 {
		return nil, nil, ErrNoTree
	}
	for genome := range d.Names {
		if _, isLeaf := slices.BinarySearch(leaves, genome); !isLeaf {
			leftOut = append(leftOut, genome)
		}
	}
	j := newJoiner(leaves, memory.AsFloats(cells))
	err = parallel.Each(ctx, d.threads, len(leaves), func(_, i int) error {
		for k := range j.rows[i] {
			if measure == TrustedSNPs {
				j.rows[i][k] = float64(d.snps(leaves[k], leaves[i], allSNPs, true))
			} else {
				j.rows[i][k] = 1 - d.pair(leaves[k], leaves[i]).Identity/100
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	top, err = j.run(ctx)
	return top, leftOut, err
}

// A joiner joins, again and again, the two nodes i and k with the least d(i, k) - u(i) - u(k), where u is
// a node's mean distance from the rest. One step changes each u little, so what a row's best was when it
// was last read bounds what it can be now. Most rows are passed over by that, and the cost is about
// quadratic where reading them all would be cubic.
type joiner struct {
	// nodes has nil for one that has been joined into an earlier one.
	nodes []*Node
	left  int
	// rows[i][k] is d(i, k) for k below i.
	rows [][]float64
	// sums has each node's distances added up, and means its u, or minus infinity if it is gone.
	sums, means []float64
	// drift adds up the most that any u has risen in each step. Row i has no d(i, k) - u(k) below
	// floors[i] - drift.
	drift  float64
	floors []float64
}

func newJoiner(leaves []int, cells []float64) *joiner {
	n := len(leaves)
	j := &joiner{left: n, sums: make([]float64, n), means: make([]float64, n), floors: slices.Repeat([]float64{math.Inf(-1)}, n)}
	for i, genome := range leaves {
		j.nodes, j.rows, cells = append(j.nodes, &Node{Genome: genome}), append(j.rows, cells[:i]), cells[i:]
	}
	return j
}

func (j *joiner) distance(a, b int) *float64 { return &j.rows[max(a, b)][min(a, b)] }

func (j *joiner) run(ctx context.Context) (*Node, error) {
	for i, row := range j.rows {
		for k, distance := range row {
			j.sums[i], j.sums[k] = j.sums[i]+distance, j.sums[k]+distance
		}
	}
	for fresh := 0; j.left > 3; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		j.updateMeans(fresh)
		earlier, later := j.nearest()
		j.join(earlier, later)
		fresh = earlier
	}
	return j.joinLast(), nil
}

// updateMeans follows a step that has made the node fresh, of whose distances the floors know nothing.
func (j *joiner) updateMeans(fresh int) {
	rise := math.Inf(-1)
	for i, node := range j.nodes {
		if node == nil {
			continue
		}
		mean := j.sums[i] / float64(j.left-2)
		if i != fresh {
			rise = max(rise, mean-j.means[i])
		}
		j.means[i] = mean
	}
	j.drift += rise
	j.floors[fresh] = math.Inf(-1)
	for i := fresh + 1; i < len(j.nodes); i++ {
		if j.nodes[i] != nil {
			j.floors[i] = min(j.floors[i], j.rows[i][fresh]-j.means[fresh]+j.drift)
		}
	}
}

// nearest returns the pair to join. It reads the most promising row first, so that few others need be.
func (j *joiner) nearest() (earlier, later int) {
	bound := func(i int) float64 {
		if j.nodes[i] == nil {
			return math.Inf(1)
		}
		return j.floors[i] - j.drift - j.means[i]
	}
	best := math.Inf(1)
	read := func(i int) {
		least, partner := math.Inf(1), 0
		means := j.means[:len(j.rows[i])]
		for k, distance := range j.rows[i] {
			if distance-means[k] < least {
				least, partner = distance-means[k], k
			}
		}
		j.floors[i] = least + j.drift
		if least-j.means[i] < best {
			best, earlier, later = least-j.means[i], partner, i
		}
	}
	promising := 0
	for i := range j.nodes {
		if bound(i) < bound(promising) {
			promising = i
		}
	}
	read(promising)
	for i := range j.nodes {
		if bound(i) < best {
			read(i)
		}
	}
	return earlier, later
}

// join puts a fork in the place of the earlier of two nodes. A branch that would be negative is 0, and
// its sibling takes the whole distance.
func (j *joiner) join(earlier, later int) {
	a, b, apart := j.nodes[earlier], j.nodes[later], *j.distance(earlier, later)
	a.Length = max(min((apart+j.means[earlier]-j.means[later])/2, apart), 0)
	b.Length = max(apart-a.Length, 0)
	j.nodes[earlier], j.nodes[later], j.means[later] = &Node{Children: []*Node{a, b}}, nil, math.Inf(-1)
	j.left--
	j.sums[earlier] = 0
	for i, node := range j.nodes {
		if node == nil || i == earlier {
			continue
		}
		fromA, fromB := j.distance(i, earlier), *j.distance(i, later)
		fromFork := (*fromA + fromB - apart) / 2
		j.sums[i] += fromFork - *fromA - fromB
		j.sums[earlier] += fromFork
		*fromA = fromFork
	}
}

// joinLast joins the two or three nodes that are left.
func (j *joiner) joinLast() *Node {
	var last []int
	for i, node := range j.nodes {
		if node != nil {
			last = append(last, i)
		}
	}
	top := new(Node)
	for place, i := range last {
		next, previous := last[(place+1)%len(last)], last[(place+len(last)-1)%len(last)]
		length := *j.distance(i, next) / 2
		if next != previous {
			length += (*j.distance(i, previous) - *j.distance(next, previous)) / 2
		}
		j.nodes[i].Length = max(length, 0)
		top.Children = append(top.Children, j.nodes[i])
	}
	return top
}
