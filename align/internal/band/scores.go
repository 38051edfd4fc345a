package band

import "github.com/sufseq/sufseq/internal/dna"

// The scores of all alignments. With these, identities agree with those of MUMmer's dnadiff.
// A milder mismatch would align unrelated stretches.
const (
	Match    = 1
	Mismatch = -3
	// Unknown is for a column with a break.
	Unknown = -1
	// A gap of n bases scores GapOpen + n*GapExtend.
	GapOpen   = -4
	GapExtend = -2
)

// GapScore returns the score of a gap of so many bases.
func GapScore(length int) int { return GapOpen + GapExtend*length }

// ColumnScore returns the score of two symbols.
func ColumnScore(a, b byte) int {
	switch {
	case a == dna.Break || b == dna.Break:
		return Unknown
	case a == b:
		return Match
	}
	return Mismatch
}

// In the kernel, a reference base is its own code and a query base has its complement's. The
// sum of two codes then tells their score, which is one table look-up for a whole vector.
const (
	breakCode = 7
	// outsideCode lies beyond the ends of a stretch, and matches nothing.
	outsideCode = 15
)

// scoreOfSum has the score for each sum of two codes.
var scoreOfSum = func() (table [32]int8) {
	for sum := range table {
		switch {
		case sum == dna.A+dna.T:
			table[sum] = Match
		case sum >= breakCode && sum < outsideCode:
			table[sum] = Unknown
		default:
			table[sum] = Mismatch
		}
	}
	return table
}()
