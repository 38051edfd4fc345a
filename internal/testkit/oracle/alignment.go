package oracle

import (
	"math/rand/v2"
	"strings"
)

// AlignmentScores returns Gotoh's whole table: the best score of each prefix of a against each
// of b. A match is 1, a mismatch -3, a column with N -1, and a gap of n bases -4 - 2n.
func AlignmentScores(a, b string) [][]int {
	const never = -1 << 30
	best := make([][]int, len(a)+1)
	deleted := make([]int, len(b)+1)
	for i := range best {
		best[i] = make([]int, len(b)+1)
		inserted := never
		for j := range best[i] {
			paired := never
			switch {
			case i == 0 && j == 0:
				paired = 0
			case i == 0 || j == 0:
			case !IsBase(a[i-1]) || !IsBase(b[j-1]):
				paired = best[i-1][j-1] - 1
			case a[i-1] == b[j-1]:
				paired = best[i-1][j-1] + 1
			default:
				paired = best[i-1][j-1] - 3
			}
			if i == 0 {
				deleted[j] = never
			} else {
				deleted[j] = max(deleted[j]-2, best[i-1][j]-6)
			}
			if j > 0 {
				inserted = max(inserted-2, best[i][j-1]-6)
			}
			best[i][j] = max(paired, deleted[j], inserted)
		}
	}
	return best
}

// Mutate returns s with changes at about the given share of its letters. A tenth of them are
// insertions or deletions of up to four bases.
func Mutate(rng *rand.Rand, s string, rate float64) string {
	var changed strings.Builder
	for i := 0; i < len(s); i++ {
		if rng.Float64() >= rate {
			changed.WriteByte(s[i])
			continue
		}
		switch rng.IntN(20) {
		case 0:
			i += rng.IntN(4)
		case 1:
			changed.WriteString(Random(rng, "ACGT", 1+rng.IntN(4)) + s[i:i+1])
		default:
			changed.WriteString(Random(rng, strings.ReplaceAll("ACGT", s[i:i+1], ""), 1))
		}
	}
	return changed.String()
}
