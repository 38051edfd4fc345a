package distance

import (
	"hash/fnv"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

const (
	sketchK    = 21
	sketchSize = 4096
	// SketchBytes is the memory of a Sketch.
	SketchBytes = 8*sketchSize + 64
)

// A Sketch is what is kept of a genome to plan its pairs. It depends on the bases alone.
type Sketch struct {
	positions int
	digest    uint64
	// hashes are the lowest of its canonical k-mers', ascending.
	hashes []uint64
}

// NewSketch takes one pass over text.
func NewSketch(text *saindex.Text) Sketch {
	packed, digest := (*dna.Text)(text), fnv.New64a()
	_, _ = digest.Write(packed.Packed(0)) // A hash cannot fail.
	s := Sketch{positions: packed.ForwardLen() - packed.Records(), hashes: make([]uint64, 0, 2*sketchSize)}
	s.digest = digest.Sum64()
	bound := uint64(math.MaxUint64)
	for start, end := range packed.Stretches(0, packed.ForwardLen()) {
		s.digest = mix(mix(s.digest+uint64(start)) + uint64(end))
		for p := start; p+sketchK <= end; p++ {
			window := packed.Window(p)
			hash := mix(min(window>>(64-2*sketchK), dna.ReverseComplement(window, sketchK)>>(64-2*sketchK)))
			if hash >= bound {
				continue
			}
			s.hashes = append(s.hashes, hash)
			if len(s.hashes) == cap(s.hashes) {
				bound = s.trim()
			}
		}
	}
	s.trim()
	s.hashes = slices.Clone(s.hashes)
	return s
}

func mix(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x = (x + 1) * golden
	return (x ^ x>>32) * golden
}

// trim keeps the lowest distinct hashes, and returns bound.
func (s *Sketch) trim() uint64 {
	slices.Sort(s.hashes)
	s.hashes = slices.Compact(s.hashes)
	s.hashes = s.hashes[:min(len(s.hashes), sketchSize)]
	return s.bound()
}

// bound returns the hash up to which the sketch is complete.
func (s *Sketch) bound() uint64 {
	if len(s.hashes) < sketchSize {
		return math.MaxUint64
	}
	return s.hashes[sketchSize-1]
}

// mayBeRelated is false only if a fair sample of the smaller genome's k-mers has under one in a
// thousand in the other. At 85% identity one in thirty is shared.
func mayBeRelated(a, b Sketch) bool {
	const fairSample, onePer = 1000, 1000
	bound := min(a.bound(), b.bound())
	sampled := func(s Sketch) int {
		n, _ := slices.BinarySearch(s.hashes, bound)
		return n
	}
	sample, shared := min(sampled(a), sampled(b)), 0
	for x, y := a.hashes, b.hashes; len(x) > 0 && len(y) > 0; {
		switch {
		case x[0] < y[0]:
			x = x[1:]
		case x[0] > y[0]:
			y = y[1:]
		default:
			x, y, shared = x[1:], y[1:], shared+1
		}
	}
	return sample < fairSample || shared*onePer >= sample
}

// isReferenceFor chooses the reference of a pair by content, so that the order of the files
// changes no figure.
func (s Sketch) isReferenceFor(other Sketch) bool {
	return s.positions > other.positions || s.positions == other.positions && s.digest <= other.digest
}
