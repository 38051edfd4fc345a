package oracle

import (
	"cmp"
	"math/big"
	"slices"
)

// Inexact is a repeat with substitutions. Its Kind counts direct, inverted, reversed and complemented from 0.
type Inexact struct{ Record1, Start1, Record2, Start2, Length, Kind, Mismatches int }

// InexactRepeats applies the rule of Vmatch and REPuter to every diagonal of every two records. A repeat
// must be short enough for its chance to stay above 1e-300.
func InexactRepeats(records []string, least, most int, kinds []int) (found []Inexact) {
	for _, kind := range kinds {
		for x, a := range records {
			for y := x; y < len(records); y++ {
				b := readAs(records[y], kind)
				for diagonal := 1 - len(a); diagonal < len(b); diagonal++ {
					for _, r := range onDiagonal(a, b, diagonal, least, most) {
						r.Record1, r.Record2, r.Kind, r.Start2 = x, y, kind, r.Start1+diagonal
						if kind == 1 || kind == 2 {
							r.Start2 = len(b) - r.Start2 - r.Length
						}
						if x < y || r.Start1 < r.Start2 || r.Start1 == r.Start2 && (kind == 1 || kind == 2) {
							found = append(found, r)
						}
					}
				}
			}
		}
	}
	slices.SortFunc(found, CompareInexact)
	return slices.Compact(found)
}

// CompareInexact orders repeats longest first, then by their places and their kind.
func CompareInexact(p, q Inexact) int {
	return cmp.Or(q.Length-p.Length, p.Record1-q.Record1, p.Start1-q.Start1, p.Record2-q.Record2, p.Start2-q.Start2, p.Kind-q.Kind)
}

func readAs(record string, kind int) string {
	if kind == 1 || kind == 3 {
		record = ReverseComplement(record)
	}
	letters := []byte(record)
	if kind >= 2 {
		slices.Reverse(letters)
	}
	return string(letters)
}

func onDiagonal(a, b string, diagonal, least, most int) (found []Inexact) {
	from, to := max(0, -diagonal), min(len(a), len(b)-diagonal)
	// stops has the break before a stretch of columns, its mismatches, and at last the break after it.
	stops := []int{from - 1}
	for i := from; i <= to; i++ {
		switch {
		case i == to || !IsBase(a[i]) || !IsBase(b[i+diagonal]):
			found = append(found, extendSeeds(append(stops, i), least, most)...)
			stops = []int{i}
		case a[i] != b[i+diagonal]:
			stops = append(stops, i)
		}
	}
	return found
}

func extendSeeds(stops []int, least, most int) (found []Inexact) {
	isSeed := func(run int) bool { return stops[run+1]-stops[run]-1 >= least/(most+1) }
	for seed := range len(stops) - 1 {
		var options []Inexact
		for first := seed; isSeed(seed) && first >= 0 && (first == seed || !isSeed(first)); first-- {
			for last := seed; last < len(stops)-1 && last-first <= most; last++ {
				if length := stops[last+1] - stops[first] - 1; length >= least {
					options = append(options, Inexact{Start1: stops[first] + 1, Length: length, Mismatches: last - first})
				}
			}
		}
		if len(options) > 0 {
			found = append(found, slices.MinFunc(options, func(p, q Inexact) int {
				return cmp.Or(chance(p).Cmp(chance(q)), p.Mismatches*q.Length-q.Mismatches*p.Length, q.Length-p.Length, p.Start1-q.Start1)
			}))
		}
	}
	return found
}

// chance is exact, but for a constant factor.
func chance(r Inexact) *big.Rat {
	ways := new(big.Int).Binomial(int64(r.Length), int64(r.Mismatches))
	ways.Mul(ways, new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(r.Mismatches)), nil))
	return new(big.Rat).SetFrac(ways, new(big.Int).Lsh(big.NewInt(1), uint(2*r.Length)))
}
