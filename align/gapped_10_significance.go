package align

import (
	"math/bits"
	"slices"
)

func (t *thresholds) isWorthExtending(p piece) bool { return p.score >= t.leastCore }

// isSignificant reports whether a piece is to be kept: it is not there by chance, it is alike
// enough to call variants from, and its bases have no far better partner.
func (j *job) isSignificant(p piece) bool {
	if !j.beatsChance(p) || j.isBelow(p, j.leastIdentity) {
		return false
	}
	hasRival := j.rivals.inRef.coverMostOf(p.refSpan(), 0) || j.rivals.inQuery.coverMostOf(j.forwardSpan(p.querySpan()), 0)
	return !hasRival || !j.isBelow(p, j.paralogIdentity)
}

func (j *job) beatsChance(p piece) bool {
	if p.score >= j.leastScore && j.distinctWords(p.refSpan(), j.leastWords) == j.leastWords {
		return true
	}
	// A piece that runs from one record's end to another's had only a few places to start.
	chance := bits.Len(uint(j.ref.Len()+j.query.Len())) / 2
	return p.score >= chance+j.chanceMargin && j.startsAtBreak(p.path) && j.endsAtBreak(p.path)
}

// distinctWords counts the different strings of six bases in a span of the reference, up to limit.
func (j *job) distinctWords(s span, limit int) (count int) {
	const wordBases = 6
	var seen [1 << (2 * wordBases) / 64]uint64
	for p := s.from; p+wordBases <= s.to && count < limit; p++ {
		word := j.ref.Window(p) >> (64 - 2*wordBases)
		count += int(^seen[word>>6] >> (word & 63) & 1)
		seen[word>>6] |= 1 << (word & 63)
	}
	return count
}

// isBelow reports whether a piece's identity is below a percentage.
func (t texts) isBelow(p piece, identity int) bool {
	// Any column that is no match lowers the score, which settles most pieces.
	if length := p.refSpan().length(); 100*p.score >= identity*length {
		return false
	}
	return t.alignmentOf(p).Identity() < float64(identity)
}

// rivals are the unclaimed bases that a long seed pairs with bases that are taken: the copies of
// a repeat that the other genome has fewer of. Short seeds would pair them with a distant
// paralog, whose differences would then pass for variants.
type rivals struct{ inRef, inQuery spans }

func (j *job) findRivals(long *seedList) (r rivals) {
	inQuery := slices.Clone(long.repetitive)
	for _, seed := range long.seeds {
		for from, to := range j.claims.inRef.ClearRuns(seed.Ref, seed.RefEnd()) {
			r.inRef = append(r.inRef, span{from, to})
		}
		for from, to := range j.claims.inQuery.ClearRuns(seed.Query, seed.QueryEnd()) {
			inQuery = append(inQuery, span{from, to})
		}
	}
	return rivals{r.inRef.merged(), j.onForwardStrand(inQuery)}
}
