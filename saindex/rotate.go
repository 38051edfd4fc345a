package saindex

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Rotation is a cyclic shift of a record: its bases from Offset on, then those
// before, and all that reverse-complemented if Reverse is set. Among rotations, a
// break is a symbol below A.
type Rotation struct {
	Offset  int
	Reverse bool
}

// ring reads one strand of a record as a circle.
type ring struct {
	text          *dna.Text
	start, length int
	reverse       bool
}

func (t *Text) ring(record int, reverse bool) ring {
	return ring{t.packed(), t.packed().Start(record), t.Len(record), reverse}
}

// at returns the symbol at i, below twice the length, numbered in sorting order.
func (r *ring) at(i int) byte {
	if i >= r.length {
		i -= r.length
	}
	if r.reverse {
		return dna.Break - r.text.Symbol(r.start+r.length-1-i)
	}
	return dna.SortOrder(r.text.Symbol(r.start + i))
}

// least returns the first start of the ring's least rotation, in linear time. When
// two candidates differ after k equal symbols, the greater one is ruled out, and
// with it the k starts that follow it.
func (r *ring) least() int {
	best, rival := 0, 1
	for k := 0; rival < r.length && k < r.length; {
		own, other := r.at(best+k), r.at(rival+k)
		switch {
		case own == other:
			k++
		case own < other:
			rival, k = rival+k+1, 0
		default:
			best = max(best+k+1, rival)
			rival, k = best+1, 0
		}
	}
	return best
}

// LeastRotation returns the smallest cyclic shift of a record, so that two
// assemblies of one circle become identical. A tie goes to the forward strand.
func (t *Text) LeastRotation(record int, opts Options) Rotation {
	forward, backward := t.ring(record, false), t.ring(record, true)
	i := forward.least()
	if opts.ForwardOnly {
		return Rotation{Offset: i}
	}
	j := backward.least()
	for k := range forward.length {
		if own, other := forward.at(i+k), backward.at(j+k); other < own {
			return Rotation{(forward.length - j) % forward.length, true}
		} else if own < other {
			break
		}
	}
	return Rotation{Offset: i}
}

// AppendRotated appends the letters [from, to) of a rotation of a record to dst.
// The interval must lie within the record.
func (t *Text) AppendRotated(dst []byte, record int, rotation Rotation, from, to int) []byte {
	r, first := t.ring(record, rotation.Reverse), rotation.Offset
	if rotation.Reverse {
		first = r.length - first
	}
	for i := from; i < to; i++ {
		dst = append(dst, "NACGT"[r.at(first+i)])
	}
	return dst
}

// SortRotations returns the offsets of all forward cyclic shifts of a record, in
// order. Equal shifts come by ascending offset.
func (t *Text) SortRotations(ctx context.Context, record int, opts Options) ([]int, error) {
	// A shift is a prefix of a suffix of the record written twice. Two bases spell
	// each symbol, so that a break sorts like any other and ends nothing.
	r := t.ring(record, false)
	var b dna.Builder
	b.BeginRecord("")
	var letters []byte
	for i := range 2 * r.length {
		letters = append(letters, dna.Letters[r.at(i)/4], dna.Letters[r.at(i)%4])
		if len(letters) == 4096 {
			b.AddLetters(letters)
			letters = letters[:0]
		}
	}
	b.AddLetters(letters)
	twice := b.Finish()
	threads := parallel.Threads(opts.Threads)
	ctx = memory.WithLimit(ctx, opts.Memory)
	shifts, err := anchor.Choose(ctx, twice, threads, func(words []uint64, start int) {
		for i := range words {
			const evenBits = 0x5555555555555555
			words[i] = evenBits & (1<<min(max(2*r.length-start-64*i, 0), 64) - 1)
		}
	})
	if err != nil {
		return nil, err
	}
	defer shifts.Free()
	var offsets []int
	plan := memory.Plan{Collected: true}
	defer plan.Free()
	plan.Allow(twice.Bytes())
	memory.Array(&plan, &offsets, r.length)
	err = sufsort.Sort(ctx, twice, sufsort.Job{
		Threads: threads, Subset: shifts, Together: 2 * r.length, Plan: &plan,
		Visit: func(_ int, block sufsort.Block) error {
			own, first := offsets[block.Rank:], 0
			for i, p := range block.Starts {
				own[i] = p / 2
				if i+1 == len(block.Starts) || int(block.LCP[i+1]) < 2*r.length {
					slices.Sort(own[first : i+1])
					first = i + 1
				}
			}
			return nil
		},
	})
	if err != nil {
		return nil, err
	}
	return offsets, nil
}
