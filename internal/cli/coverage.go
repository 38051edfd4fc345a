package cli

import (
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// coverage has a bit for each position of a genome that a match covers.
type coverage struct {
	genome
	words []uint64
	// full has a bit for each word that is known to be all ones, so that the
	// overlapping matches of a tandem array cost little.
	full []uint64
}

func coverageBytes(g genome) int64 { return int64(g.packed().Len()/8+16) * 65 / 64 }

// newCoverage returns an empty coverage, which the caller must free.
func newCoverage(g genome) coverage {
	words := g.packed().Len()/64 + 1
	return coverage{g, memory.Alloc[uint64](words), make([]uint64, words/64+1)}
}

func (c coverage) free() { memory.Free(c.words) }

func (c coverage) add(at saindex.Place, length int) {
	p := c.packed().Start(at.Record) + at.Start
	for end := p + length; p < end; {
		word := p >> 6
		if covered := bits.TrailingZeros64(^(c.full[word>>6] >> (word & 63))); covered > 0 {
			p = (word + covered) << 6
			continue
		}
		n := min(end-p, 64-p&63)
		if c.words[word] |= (1<<n - 1) << (p & 63); c.words[word] == ^uint64(0) {
			c.full[word>>6] |= 1 << (word & 63)
		}
		p += n
	}
}

func (c coverage) count() int {
	n := 0
	for _, word := range c.words {
		n += bits.OnesCount64(word)
	}
	return n
}

// skip returns the first position in [p, end) whose bit differs from those of same,
// or end.
func (c coverage) skip(p, end int, same uint64) int {
	for p < end {
		if other := (c.words[p>>6] ^ same) >> (p & 63); other != 0 {
			return min(p+bits.TrailingZeros64(other), end)
		}
		p += 64 - p&63
	}
	return end
}

const summaryColumns = "query matches longest ref_bases ref_covered ref_share query_bases query_covered query_share " +
	"forward_matches reverse_matches forward_covered reverse_covered"

// summaryPrinter prints a row for each query.
type summaryPrinter struct {
	*table.Writer
	ref genome
}

func (p summaryPrinter) print(query genome, search func(func(saindex.Pair) error) error) error {
	inRef, inQuery, byStrand := newCoverage(p.ref), newCoverage(query), [2]coverage{newCoverage(query), newCoverage(query)}
	for _, c := range []coverage{inRef, inQuery, byStrand[0], byStrand[1]} {
		defer c.free()
	}
	var matches [2]int
	longest := 0
	err := search(func(m saindex.Pair) error {
		strand := 0
		if m.Reverse {
			strand = 1
		}
		matches[strand], longest = matches[strand]+1, max(longest, m.Length)
		inRef.add(m.First, m.Length)
		inQuery.add(m.Second, m.Length)
		byStrand[strand].add(m.Second, m.Length)
		return nil
	})
	if err != nil {
		return err
	}
	p.Text(query.name).Int(matches[0] + matches[1]).Int(longest)
	for _, c := range []coverage{inRef, inQuery} {
		const decimals = 6
		bases, covered := c.packed().Len()-c.Records(), c.count()
		p.Int(bases).Int(covered).Ratio(covered, bases, decimals)
	}
	return p.Int(matches[0]).Int(matches[1]).Int(byStrand[0].count()).Int(byStrand[1].count()).End()
}

// unmatchedPrinter prints the regions of each query that no match covers.
type unmatchedPrinter struct {
	*table.Writer
	withFile bool
}

func newUnmatchedPrinter(s *session, withFile bool) unmatchedPrinter {
	if withFile {
		return unmatchedPrinter{s.table("seq start end file"), true}
	}
	return unmatchedPrinter{s.table("seq start end"), false}
}

func (p unmatchedPrinter) print(query genome, search func(func(saindex.Pair) error) error) error {
	c := newCoverage(query)
	defer c.free()
	err := search(func(m saindex.Pair) error {
		c.add(m.Second, m.Length)
		return nil
	})
	for record := 0; record < query.Records() && err == nil; record++ {
		first, end := query.packed().Start(record), query.packed().End(record)
		for from := c.skip(first, end, ^uint64(0)); from < end && err == nil; {
			to := c.skip(from, end, 0)
			if p.Interval(query.Name(record), from-first, to-from); p.withFile {
				p.Text(query.name)
			}
			from, err = c.skip(to, end, ^uint64(0)), p.End()
		}
	}
	return err
}
