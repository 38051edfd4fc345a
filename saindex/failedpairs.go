package saindex

import (
	"cmp"
	"math"
	"slices"
)

// FailedPair is a pair of primers without a product.
type FailedPair struct {
	// Pair counts the pairs from 0.
	Pair  int
	Cause PairFailure
	// Length is that of the product which TooLong or ReverseFirst has left out.
	Length int
}

// PairFailure is why a pair has no product. From OneStrand on, it speaks of the two primers' hits
// that are nearest to each other.
type PairFailure int

// The failures. ReverseFirst comes only with ForwardOnly.
const (
	NeitherHits PairFailure = iota
	ForwardMisses
	ReverseMisses
	OtherRecords
	OneStrand
	FacingAway
	Overlapping
	TooLong
	ReverseFirst
)

func (p primerSites) isEmpty() bool { return len(p.forward)+len(p.reverse) == 0 }

// diagnose explains a pair without a product, from the reaction that starts with its forward primer.
func (r reaction) diagnose() (cause PairFailure, length int) {
	switch {
	case r.first.isEmpty() && r.second.isEmpty():
		return NeitherHits, 0
	case r.first.isEmpty():
		return ForwardMisses, 0
	case r.second.isEmpty():
		return ReverseMisses, 0
	}
	cause, least := OtherRecords, math.MaxInt
	for _, own := range []reaction{r, {r.text, r.second, r.first, r.longest, true}} {
		if from, to, distance := nearest(own.first.forward, own.second.reverse); distance < least {
			least = distance
			cause, length = own.judge(from, to)
		}
	}
	for _, strand := range [][2][]site{{r.first.forward, r.second.forward}, {r.first.reverse, r.second.reverse}} {
		// Primers that bind in one place are one primer given twice, which may well face itself elsewhere.
		if _, _, distance := nearest(strand[0], strand[1]); distance < least && (distance > 0 || cause == OtherRecords) {
			cause, length, least = OneStrand, 0, distance
		}
	}
	return cause, length
}

// nearest returns the sites, one of each list, that start nearest to each other on one record. The distance is
// math.MaxInt if the lists share no record.
func nearest(these, those []site) (this, that site, distance int) {
	distance = math.MaxInt
	for _, a := range these {
		next, _ := slices.BinarySearchFunc(those, a, func(b, a site) int { return cmp.Or(int(b.record-a.record), b.start-a.start) })
		for _, b := range those[max(next-1, 0):min(next+1, len(those))] {
			if apart := max(a.start-b.start, b.start-a.start); a.record == b.record && apart < distance {
				this, that, distance = a, b, apart
			}
		}
	}
	return this, that, distance
}

// judge says why a forward site of the first primer and a reverse site of the second give no product.
func (r reaction) judge(from, to site) (cause PairFailure, length int) {
	ring := r.text.Ring(int(from.record))
	length = to.start + r.second.length - from.start
	if length <= 0 && !ring.IsCircle {
		return FacingAway, 0
	}
	if length <= 0 {
		length += ring.Length
	}
	switch {
	case length < r.first.length+r.second.length || length > ring.Length:
		return Overlapping, 0
	case length > r.longest:
		return TooLong, length
	}
	return ReverseFirst, length
}
