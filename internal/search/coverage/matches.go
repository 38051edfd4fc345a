package coverage

import "github.com/sufseq/sufseq/saindex"

// Matches sums up the matches between a reference and a query.
type Matches struct {
	Ref, Query *Map
	Longest    int
	// Forward and Reverse are of the matches on one strand alone.
	Forward, Reverse Strand
}

// Strand is the matches on one strand.
type Strand struct {
	Count int
	Query *Map
}

// NewMatches returns the sum of no matches, which the caller must Free.
func NewMatches(ref, query *saindex.Text) *Matches {
	return &Matches{Ref: New(ref), Query: New(query), Forward: Strand{Query: New(query)}, Reverse: Strand{Query: New(query)}}
}

// Free releases the maps.
func (m *Matches) Free() {
	for _, own := range []*Map{m.Ref, m.Query, m.Forward.Query, m.Reverse.Query} {
		own.Free()
	}
}

// Add takes in a match whose first interval is in the reference.
func (m *Matches) Add(match saindex.Pair) {
	strand := &m.Forward
	if match.Reverse {
		strand = &m.Reverse
	}
	strand.Count++
	strand.Query.Add(match.Second, match.Length)
	m.Ref.Add(match.First, match.Length)
	m.Query.Add(match.Second, match.Length)
	m.Longest = max(m.Longest, match.Length)
}
