// Package oracle defines sufseq's results by brute force, for tests. It works
// on plain strings and shares no algorithm with the product.
package oracle

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sufseq/sufseq/internal/dna"
)

// Pack returns the records, spelled in upper case, as a text. They are called
// s0, s1 and so on.
func Pack(records ...string) *dna.Text {
	var b dna.Builder
	for i, record := range records {
		b.BeginRecord(fmt.Sprint("s", i))
		b.AddLetters([]byte(record))
	}
	return b.Finish()
}

// IsBase reports whether letter is A, C, G or T.
func IsBase(letter byte) bool {
	return letter == 'A' || letter == 'C' || letter == 'G' || letter == 'T'
}

// ReverseComplement returns the other strand of s, with N for each break.
func ReverseComplement(s string) string {
	other := make([]byte, len(s))
	for i := range len(s) {
		other[len(s)-1-i] = complement(s[i])
	}
	return string(other)
}

// CommonPrefix counts the leading bases that a and b share.
func CommonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] && IsBase(a[n]) {
		n++
	}
	return n
}

// Stretches returns the break-free stretches of the records, and then, if both
// is set, their reverse complements.
func Stretches(records []string, both bool) []string {
	var found []string
	for _, record := range records {
		found = append(found, strings.FieldsFunc(record, func(r rune) bool { return !IsBase(byte(r)) })...)
	}
	if both {
		for _, stretch := range found {
			found = append(found, ReverseComplement(stretch))
		}
	}
	return found
}

// Random returns n letters drawn evenly from letters.
func Random(rng *rand.Rand, letters string, n int) string {
	s := make([]byte, n)
	for i := range s {
		s[i] = letters[rng.IntN(len(letters))]
	}
	return string(s)
}

// Genome returns records of about size letters in all, rich in what is hard:
// direct and inverted copies with changes, tandem runs, and breaks.
func Genome(rng *rand.Rand, records, size int) []string {
	letters := []string{"ACGT", "ACGT", "AT", "AC"}[rng.IntN(4)]
	motifs := make([]string, 4)
	for i := range motifs {
		motifs[i] = Random(rng, letters, 1+rng.IntN(1+size>>(1+rng.IntN(5))))
	}
	genome := make([]string, records)
	for written := 0; written < size; {
		part := motifs[rng.IntN(len(motifs))]
		switch rng.IntN(9) {
		case 0, 1:
			part = ReverseComplement(part)
		case 2:
			part = part[rng.IntN(len(part)):]
		case 3:
			unit := part[:1+rng.IntN(min(len(part), 1<<rng.IntN(6)))]
			part = strings.Repeat(unit, 2+rng.IntN(1+size/4/len(unit)))
		case 4:
			part = "NNN"[rng.IntN(3):]
		case 5:
			part = Random(rng, "ACGT", 1+rng.IntN(3))
		}
		genome[rng.IntN(records)] += part
		written += len(part)
	}
	return genome
}
