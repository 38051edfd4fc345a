package oracle

import (
	"math/rand/v2"
	"strings"
)

// Substitute returns s with about the given share of its bases changed.
func Substitute(rng *rand.Rand, s string, rate float64) string {
	letters := []byte(s)
	for i := range letters {
		if rng.Float64() < rate {
			letters[i] = strings.ReplaceAll("ACGT", s[i:i+1], "")[rng.IntN(3)]
		}
	}
	return string(letters)
}

// Reads returns reads of 150 bases from either strand of haplotypes of one length, to the given
// depth of them all.
func Reads(rng *rand.Rand, haplotypes []string, depth int, errorRate float64) []string {
	const length = 150
	reads := make([]string, depth*len(haplotypes[0])/length)
	for i := range reads {
		source := haplotypes[rng.IntN(len(haplotypes))]
		reads[i] = Substitute(rng, source[rng.IntN(len(source)-length+1):][:length], errorRate)
		if rng.IntN(2) == 0 {
			reads[i] = ReverseComplement(reads[i])
		}
	}
	return reads
}
