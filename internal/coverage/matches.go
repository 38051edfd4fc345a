package coverage

import (
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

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

// PlanMatches returns the sum of no matches, with its maps stated in plan.
func PlanMatches(plan *memory.Plan, ref, query *saindex.Text) *Matches {
	return &Matches{
		Ref: Plan(plan, ref), Query: Plan(plan, query),
		Forward: Strand{Query: Plan(plan, query)}, Reverse: Strand{Query: Plan(plan, query)},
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
