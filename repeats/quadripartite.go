package repeats

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// Quadripartite is the four regions of a plastome, in their order round the circle: the large
// single-copy region, an inverted repeat, the small single-copy region and the other repeat.
type Quadripartite struct{ LSC, IRb, SSC, IRa saindex.Region }

// FindQuadripartite takes a record for a circle, and reports whether it has two inverted repeats of at
// least 1,000 bases and a hundredth of its length. They may differ slightly.
func FindQuadripartite(ctx context.Context, text *saindex.Text, record int, opts saindex.Options) (best Quadripartite, isFound bool, err error) {
	const leastRepeat, leastShare, leastSeed, seedsListed, seedsTried = 1000, 100, 60, 200, 3
	ctx, opts.Memory, opts.ForwardOnly = memory.WithLimit(ctx, opts.Memory), 0, false
	if text.Len(record) < 2*leastRepeat {
		return best, false, nil
	}
	ring := (*dna.Text)(text).Slice(record, record+1).WithCircles(func(dna.Note) bool { return true })
	circle := (*saindex.Text)(ring)
	seeds, err := memory.SettingAside(ctx, align.AlignOptions{Options: opts}.Bytes(circle, circle), func() (seeds []saindex.Pair, err error) {
		err = Find(ctx, circle, Options{Options: opts, MinLength: leastSeed, Top: seedsListed}, func(p saindex.Pair) error {
			if p.Reverse && p.First != p.Second && len(seeds) < seedsTried {
				seeds = append(seeds, p)
			}
			return nil
		})
		return seeds, err
	})
	for _, seed := range seeds {
		if err != nil {
			break
		}
		var q Quadripartite
		q, err = aroundSeed(ctx, ring, seed, opts)
		if size(q.IRb) > size(best.IRb) {
			best = q
		}
	}
	for _, r := range []*saindex.Region{&best.LSC, &best.IRb, &best.SSC, &best.IRa} {
		r.Record = record
	}
	return best, err == nil && size(best.IRb) >= max(leastRepeat, text.Len(record)/leastShare), err
}

func size(r saindex.Region) int { return r.End - r.Start }

// aroundSeed cuts the circle along the axis that mirrors the seed's copies. Each half then has one
// repeat, wherever the file starts, and the halves are aligned.
func aroundSeed(ctx context.Context, ring *dna.Text, seed saindex.Pair, opts saindex.Options) (Quadripartite, error) {
	length := ring.Length(0)
	axis := (seed.First.Start + seed.Length + seed.Second.Start) / 2 % length
	turned := (*saindex.Text)(ring).Bases(0, axis, axis+length)
	half := func(letters string) *saindex.Text {
		var b dna.Builder
		b.BeginRecord("")
		b.AddLetters([]byte(letters))
		return (*saindex.Text)(b.Finish())
	}
	aligner, err := align.NewAligner(ctx, half(turned[:length/2]), align.AlignOptions{Options: opts})
	if err != nil {
		return Quadripartite{}, err
	}
	defer aligner.Close()
	c, err := aligner.Align(ctx, half(turned[length/2:]))
	if err != nil {
		return Quadripartite{}, err
	}
	first, second := longestInverted(c.Alignments)
	borders := []int{first.Start, first.End, length/2 + second.Start, length/2 + second.End, length + first.Start}
	var regions [4]saindex.Region
	for i := range regions {
		start := (axis + borders[i]) % length
		regions[i] = saindex.Region{Start: start, End: start + borders[i+1] - borders[i]}
	}
	if size(regions[1]) > size(regions[3]) {
		return Quadripartite{regions[1], regions[2], regions[3], regions[0]}, nil
	}
	return Quadripartite{regions[3], regions[0], regions[1], regions[2]}, nil
}

// longestInverted returns the intervals of the longest reverse alignment, with those that continue it
// across a gap. The gap may be as long as what it leads to, and 2,000 bases in any case.
func longestInverted(alignments []align.Alignment) (first, second saindex.Region) {
	const leastPart, usualGap = 200, 2000
	parts := slices.DeleteFunc(alignments, func(a align.Alignment) bool { return !a.Reverse || a.Matches < leastPart })
	if len(parts) == 0 {
		return first, second
	}
	longest := slices.MaxFunc(parts, func(a, b align.Alignment) int { return cmp.Compare(a.Matches, b.Matches) })
	first, second = longest.Ref, longest.Query
	isNear := func(a align.Alignment, gap int) bool { return gap >= 0 && gap <= max(usualGap, a.Matches) }
	for _, a := range parts {
		if isNear(a, a.Ref.Start-first.End) && isNear(a, second.Start-a.Query.End) {
			first.End, second.Start = a.Ref.End, a.Query.Start
		}
	}
	for _, a := range slices.Backward(parts) {
		if isNear(a, first.Start-a.Ref.End) && isNear(a, a.Query.Start-second.End) {
			first.Start, second.End = a.Ref.Start, a.Query.End
		}
	}
	return first, second
}
