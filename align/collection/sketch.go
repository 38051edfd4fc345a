package collection

import (
	"hash/fnv"
	"iter"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

const (
	sketchK    = 21
	sketchSize = 4096
	// sketchBytes is the memory of a sketch.
	sketchBytes = 8*sketchSize + 64
)

// A sketch is what is kept of a genome to plan its pairs. It depends on the bases alone.
type sketch struct {
	positions int
	digest    uint64
	// hashes are the lowest of its canonical k-mers', ascending.
	hashes []uint64
}

// newSketch takes one pass over text.
func newSketch(text *saindex.Text) sketch {
	s := sketch{positions: positionsOf(text), digest: digestOfText((*dna.Text)(text)), hashes: make([]uint64, 0, 2*sketchSize)}
	bound := uint64(math.MaxUint64)
	for hash := range kmerHashes(text) {
		if hash >= bound {
			continue
		}
		s.hashes = append(s.hashes, hash)
		if len(s.hashes) == cap(s.hashes) {
			bound = s.trim()
		}
	}
	s.trim()
	s.hashes = slices.Clone(s.hashes)
	return s
}

// kmerHashes yields that of each window, the same for both strands.
func kmerHashes(text *saindex.Text) iter.Seq[uint64] {
	packed := (*dna.Text)(text)
	return func(yield func(uint64) bool) {
		for start, end := range packed.Stretches(0, packed.ForwardLen()) {
			for p := start; p+sketchK <= end; p++ {
				window := packed.Window(p)
				if !yield(mix(min(window>>(64-2*sketchK), dna.ReverseComplement(window, sketchK)>>(64-2*sketchK)))) {
					return
				}
			}
		}
	}
}

func digestOf(bytes []byte) uint64 {
	digest := fnv.New64a()
	_, _ = digest.Write(bytes) // A hash cannot fail.
	return digest.Sum64()
}

// digestOfText depends on the bases, and on where the breaks lie.
func digestOfText(text *dna.Text) uint64 {
	digest := digestOf(text.Packed(0))
	for start, end := range text.Stretches(0, text.ForwardLen()) {
		digest = mix(mix(digest+uint64(start)) + uint64(end))
	}
	return digest
}

func mix(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x = (x + 1) * golden
	return (x ^ x>>32) * golden
}

// trim keeps the lowest distinct hashes, and returns bound.
func (s *sketch) trim() uint64 {
	slices.Sort(s.hashes)
	s.hashes = slices.Compact(s.hashes)
	s.hashes = s.hashes[:min(len(s.hashes), sketchSize)]
	return s.bound()
}

// bound returns the hash up to which the sketch is complete.
func (s *sketch) bound() uint64 {
	if len(s.hashes) < sketchSize {
		return math.MaxUint64
	}
	return s.hashes[sketchSize-1]
}

// countIn returns the windows of a text whose k-mers are in the sketch.
func (s sketch) countIn(text *saindex.Text) (windows int) {
	bound := s.bound()
	for hash := range kmerHashes(text) {
		if hash > bound {
			continue
		}
		if _, isSampled := slices.BinarySearch(s.hashes, hash); isSampled {
			windows++
		}
	}
	return windows
}

// sharedAt returns the share of k-mers that two genomes of an identity have in common.
func sharedAt(identity float64) float64 { return math.Pow(identity/100, sketchK) }

// mayBeRelatedTo is false only if a fair sample of the smaller genome's k-mers has under one in a
// thousand in the other. At 85% identity one in thirty is shared.
func (s sketch) mayBeRelatedTo(other sketch) bool {
	const fairSample, onePer = 1000, 1000
	sample, shared := overlapOfSketches(s, other)
	return sample < fairSample || shared*onePer >= sample
}

// areManyAndAlike reports whether most genomes are near-identical with the next.
func areManyAndAlike(sketches []sketch) bool {
	const many, nearIdentical = 20, 97
	alike := 0
	for i := 1; i < len(sketches); i++ {
		if sample, shared := overlapOfSketches(sketches[i-1], sketches[i]); shared > 0 && float64(shared) >= sharedAt(nearIdentical)*float64(sample) {
			alike++
		}
	}
	return len(sketches) >= many && 2*alike > len(sketches)
}

// overlapOfSketches returns the size of a sample of the smaller genome's k-mers, and those of them that the other has.
func overlapOfSketches(a, b sketch) (sample, shared int) {
	bound := min(a.bound(), b.bound())
	sampled := func(s sketch) int {
		n, _ := slices.BinarySearch(s.hashes, bound)
		return n
	}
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
	return min(sampled(a), sampled(b)), shared
}

// isReferenceFor chooses the reference of a pair by content, so that the order of the files
// changes no figure.
func (s sketch) isReferenceFor(other sketch) bool {
	return s.positions > other.positions || s.positions == other.positions && s.digest <= other.digest
}
