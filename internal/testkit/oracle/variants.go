package oracle

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// Variant is a change as VCF spells it, at a 0-based position.
type Variant struct {
	Start    int
	Ref, Alt string
}

// PlantVariants returns a copy of s with a change about every spacing bases, and those changes.
// A tenth are indels of up to 49 bases. They lie so far apart that each has one best spelling.
func PlantVariants(rng *rand.Rand, s string, spacing int) (changed string, planted []Variant) {
	const margin = 150
	var copied strings.Builder
	done := 0
	for at := margin; ; at = done + margin + rng.IntN(2*(spacing-margin)+1) {
		if at+2*margin > len(s) {
			return copied.String() + s[done:], planted
		}
		v := Variant{at, s[at : at+1], Random(rng, strings.ReplaceAll("ACGT", s[at:at+1], ""), 1)}
		switch length := 1 + rng.IntN(1+rng.IntN(2)*48); rng.IntN(20) {
		case 0:
			v.Ref, v.Alt = s[at:at+1+length], v.Ref
		case 1:
			v.Alt = v.Ref + Random(rng, "ACGT", length)
		}
		copied.WriteString(s[done:at] + v.Alt)
		done = at + len(v.Ref)
		planted = append(planted, Leftmost(s, v))
	}
}

// Leftmost spells a variant of s further left, for as long as both alleles end in one base.
func Leftmost(s string, v Variant) Variant {
	for v.Start > 0 && v.Ref[len(v.Ref)-1] == v.Alt[len(v.Alt)-1] {
		before := s[v.Start-1 : v.Start]
		v = Variant{v.Start - 1, before + v.Ref[:len(v.Ref)-1], before + v.Alt[:len(v.Alt)-1]}
	}
	return v
}

// ChangeAt returns s with another base at each of the given places.
func ChangeAt(s string, places ...int) string {
	letters := []byte(s)
	for _, p := range places {
		letters[p] = "CGTA"[strings.IndexByte("ACGT", s[p])]
	}
	return string(letters)
}

// Draft cuts a genome in so many places, turns half of the contigs, and shuffles them. Each contig
// goes on for overlap bases past its cut, as assemblers leave them.
func Draft(rng *rand.Rand, genome string, cuts, overlap int) (contigs []string) {
	ends := []int{len(genome)}
	for range cuts {
		ends = append(ends, rng.IntN(len(genome)))
	}
	slices.Sort(ends)
	start := 0
	for _, end := range ends {
		contig := genome[start:min(end+overlap, len(genome))]
		if rng.IntN(2) == 0 {
			contig = ReverseComplement(contig)
		}
		contigs, start = append(contigs, contig), end
	}
	rng.Shuffle(len(contigs), func(i, j int) { contigs[i], contigs[j] = contigs[j], contigs[i] })
	return contigs
}
