package align

import (
	"cmp"
	"context"
	"slices"
)

// join aligns the few bases between pieces that follow each other in both texts. They come from
// different chains or rounds, and extension has brought them together.
func (j *job) join(ctx context.Context, pieces []piece) ([]piece, error) {
	slices.SortFunc(pieces, func(a, b piece) int {
		if j.claims.shared == refShared {
			return cmp.Compare(a.path[0].Query, b.path[0].Query)
		}
		return cmp.Compare(a.path[0].Ref, b.path[0].Ref)
	})
	var alone []piece
	var joined []path
	for first, end := 0, 0; first < len(pieces); first = end {
		p := pieces[first].path
		for end = first + 1; end < len(pieces); end++ {
			next := pieces[end].path
			box := boxBetween(p.last(), next[0])
			shorter := min(box.RefLength, box.QueryLength)
			if shorter < 0 || shorter > j.neighbourly || shift(p.last(), next[0]) >= structuralGap || !j.claims.isFree(box) {
				break
			}
			p = append(j.alignThrough(j.kernel(0), p, next[0]), next[1:]...)
			j.claims.claim(path{{Ref: box.Ref, Query: box.Query}, {Ref: next[0].Ref, Query: next[0].Query}})
		}
		if end == first+1 {
			alone = append(alone, pieces[first])
		} else {
			joined = append(joined, p)
		}
	}
	pieces, err := j.settle(ctx, joined, j.isSignificant)
	return append(alone, pieces...), err
}
