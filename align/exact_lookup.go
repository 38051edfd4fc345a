package align

import (
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// batchSize is the number of query anchors that are looked up together.
const batchSize = 64

// lookups is a batch of binary searches that take their steps together, so that their
// cache misses overlap.
type lookups struct {
	// anchors are positions in the query. ranks has, for each, the rank of a reference
	// anchor with the same seed, or -1.
	anchors, ranks [batchSize]int
	count          int

	shared, low, high, active, probes [batchSize]int
}

// lookUp fills in the ranks of the anchors from the given position on. Each is the rank
// that shares the most, up to depth bases.
func (r *prepared) lookUp(b *lookups, query *dna.Text, from, depth int) {
	var masks [batchSize]uint64
	for i, q := range b.anchors[:b.count] {
		b.probes[i], masks[i] = r.filter.locate(query, q)
	}
	prefetch.Each(r.filter.words, b.probes[:b.count], 0, 0)
	n := 0
	for i, q := range b.anchors[:b.count] {
		mayBeThere := r.filter.words[b.probes[i]]&masks[i] == masks[i]
		b.ranks[i], b.shared[i], b.active[n], b.probes[n] = -1, r.seed-1, i, r.table.Entry(query.Window(q))
		if q >= from && mayBeThere {
			n++
		}
	}
	prefetch.Each(r.table.First.Low, b.probes[:n], 0, 0)
	for j, i := range b.active[:n] {
		b.low[i], b.high[i] = r.table.First.At(b.probes[j]), r.table.First.At(b.probes[j]+1)
	}
	for n > 0 {
		searching := b.active[:n]
		n = 0
		for _, i := range searching {
			b.active[n], b.probes[n] = i, (b.low[i]+b.high[i])/2
			if b.low[i] < b.high[i] {
				n++
			}
		}
		probes := b.probes[:n]
		prefetch.Each(r.starts.Low, probes, 0, 0)
		for j, middle := range probes {
			probes[j] = r.starts.At(middle)
		}
		r.text.Prefetch(probes, 0)
		for j, p := range probes {
			i := b.active[j]
			q, middle := b.anchors[i], (b.low[i]+b.high[i])/2
			shared := dna.CommonPrefix(r.text, p, query, q, depth)
			if shared > b.shared[i] {
				b.ranks[i], b.shared[i] = middle, shared
			}
			switch {
			case shared == depth:
				b.high[i] = b.low[i]
			case dna.SortOrder(r.text.Symbol(p+shared)) < dna.SortOrder(query.Symbol(q+shared)):
				b.low[i] = middle + 1
			default:
				b.high[i] = middle
			}
		}
	}
	prefetch.Each(r.lcp, b.ranks[:b.count], 0, 0)
}
