package findings

import (
	"slices"

	"github.com/sufseq/sufseq/align/collection"
)

// Leaves returns the genomes of a tree, from its first child to its last.
func Leaves(root *collection.Node) (genomes []int) {
	var visit func(*collection.Node)
	visit = func(node *collection.Node) {
		if len(node.Children) == 0 {
			genomes = append(genomes, node.Genome)
		}
		for _, child := range node.Children {
			visit(child)
		}
	}
	visit(root)
	return genomes
}

// A branch joins two nodes, in either direction.
type branch struct {
	from, to *collection.Node
	length   float64
}

// unrooted has the branches that leave each node.
type unrooted map[*collection.Node][]branch

// rootAtMidpoint returns a copy of a tree, hung from the middle of its longest path. The smaller child of
// each fork comes first.
func rootAtMidpoint(top *collection.Node) *collection.Node {
	tree := unrooted{}
	tree.connect(top)
	// The leaf that is furthest from any node is an end of the longest path.
	toEnd, _ := tree.longestPath(top, nil)
	path, length := tree.longestPath(toEnd[0].to, nil)
	rest := length / 2
	for len(path) > 1 && rest > path[0].length {
		rest, path = rest-path[0].length, path[1:]
	}
	middle, root := path[0], new(collection.Node)
	tree[root] = []branch{{middle.from, middle.to, rest}, {middle.to, middle.from, max(middle.length-rest, 0)}}
	rooted, _ := tree.hang(branch{to: root})
	return rooted
}

func (tree unrooted) connect(node *collection.Node) {
	for _, child := range node.Children {
		tree[node] = append(tree[node], branch{node, child, child.Length})
		tree[child] = append(tree[child], branch{child, node, child.Length})
		tree.connect(child)
	}
}

// longestPath returns the branches from a node to the furthest leaf, the last first. It does not pass behind.
func (tree unrooted) longestPath(from, behind *collection.Node) (path []branch, length float64) {
	for _, b := range tree[from] {
		if b.to == behind {
			continue
		}
		further, rest := tree.longestPath(b.to, from)
		further = append(further, b)
		if path == nil || b.length+rest > length {
			path, length = further, b.length+rest
		}
	}
	return path, length
}

// hang returns a copy of all that lies beyond a branch, and the number of its leaves.
func (tree unrooted) hang(along branch) (node *collection.Node, leaves int) {
	node = &collection.Node{Genome: along.to.Genome, Length: along.length}
	sizes := map[*collection.Node]int{}
	for _, b := range tree[along.to] {
		if b.to != along.from {
			child, size := tree.hang(b)
			node.Children, sizes[child], leaves = append(node.Children, child), size, leaves+size
		}
	}
	slices.SortStableFunc(node.Children, func(a, b *collection.Node) int { return sizes[a] - sizes[b] })
	return node, max(leaves, 1)
}
