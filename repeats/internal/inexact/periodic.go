package inexact

import (
	"sort"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// An array is a long stretch with an exact, short period. It has a repeat at each multiple of the period,
// so comparing those base by base would take the square of its length.
type array struct{ start, end, period int }

// A side is a text and its arrays, which are in order and do not overlap.
type side struct {
	*dna.Text
	arrays []array
}

// newSide looks for a period at even steps. An array that it misses only costs time.
func newSide(text *dna.Text, sizes *tuning.Values) side {
	s, covered := side{Text: text}, 0
	for p := 0; p+2*sizes.ShortExtension < text.ForwardLen(); p = max(p+sizes.TandemArray, covered) {
		for period := 1; period <= sizes.ShortExtension; period++ {
			if ahead := dna.CommonPrefix(text, p, text, p+period, text.Len()); ahead >= sizes.ShortExtension {
				start := p - dna.CommonSuffix(text, p, text, p+period, p-covered)
				covered = p + period + ahead
				s.arrays = append(s.arrays, array{start, covered, period})
				break
			}
		}
	}
	return s
}

// arrayAt returns the array that holds p, or one with no period.
func (s side) arrayAt(p int) array {
	i := sort.Search(len(s.arrays), func(i int) bool { return s.arrays[i].end > p })
	if i == len(s.arrays) || s.arrays[i].start > p {
		return array{}
	}
	return s.arrays[i]
}

// matchAfter returns how many bases match from p and q on. Two arrays that agree for one period agree
// until either ends.
func (f *finder) matchAfter(p, q int) (length int) {
	for {
		step := dna.CommonPrefix(f.first.Text, p+length, f.second.Text, q+length, f.longestPeriod)
		if step < f.longestPeriod {
			return length + step
		}
		if a, b := f.first.arrayAt(p+length), f.second.arrayAt(q+length); a.period == b.period && a.period > 0 {
			step = max(step, min(a.end-p, b.end-q)-length)
		}
		length += step
	}
}

// matchBefore is matchAfter for the bases before p and q.
func (f *finder) matchBefore(p, q int) (length int) {
	for {
		step := dna.CommonSuffix(f.first.Text, p-length, f.second.Text, q-length, f.longestPeriod)
		if step < f.longestPeriod {
			return length + step
		}
		if a, b := f.first.arrayAt(p-length-1), f.second.arrayAt(q-length-1); a.period == b.period && a.period > 0 {
			step = max(step, min(p-a.start, q-b.start)-length)
		}
		length += step
	}
}
