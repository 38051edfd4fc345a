package sufsort

import "iter"

// Runs yields the bounds of each run of two or more suffixes that share at least
// so many bases. lcp[0] is ignored.
func Runs(lcp []uint32, shared int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for i := 1; i < len(lcp); i++ {
			if int(lcp[i]) < shared {
				continue
			}
			first := i - 1
			for i < len(lcp) && int(lcp[i]) >= shared {
				i++
			}
			if !yield(first, i) {
				return
			}
		}
	}
}
