package dna

// holeLetters is the number of positions in a word of breaks. A hole is whole words, so that no two
// goroutines write to one.
const holeLetters = 64

// A Hole is positions of a Builder whose letters are still to be packed.
type Hole struct {
	letters       []byte
	bases         []byte
	breaks        []uint64
	maskLowercase bool
}

// Room returns the number of positions that can be added before the builder has to grow.
func (b *Builder) Room() int { return 4*len(b.packer.bases) - padding - b.packer.size }

// Reserve is AddLetters, but leaves nearly all the work to the hole's Fill, which may run beside other
// fills and reservations. The letters must fit in Room. Nothing else may use b until all holes are filled.
func (b *Builder) Reserve(letters []byte) Hole {
	p := &b.packer
	head := min(-p.size&(holeLetters-1), len(letters))
	b.AddLetters(letters[:head])
	n := (len(letters) - head) &^ (holeLetters - 1)
	hole := Hole{letters[head:][:n], p.bases[p.size/4:][:n/4], p.breaks[p.size/holeLetters:][:n/holeLetters], b.MaskLowercase}
	p.size += n
	b.AddLetters(letters[head+n:])
	return hole
}

// Fill packs the letters.
func (h Hole) Fill() {
	var scratch [64]block
	for done, all := 0, len(h.letters)/blockLetters; done < all; {
		blocks := scratch[:min(len(scratch), all-done)]
		encode(blocks, h.letters[blockLetters*done:], h.maskLowercase)
		for i := range blocks {
			*(*[blockLetters / 4]byte)(h.bases[blockLetters/4*done:]) = blocks[i].bases
			if blocks[i].breaks != 0 { // Pages that are never written cost no memory.
				h.breaks[done/2] |= uint64(blocks[i].breaks) << (blockLetters * (done % 2))
			}
			done++
		}
	}
}
