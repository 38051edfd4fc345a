package dna

import (
	"encoding/binary"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// packer appends symbols to the arrays of a future Text. Everything past size
// is zero, so appending only sets bits.
type packer struct {
	bases  []byte
	breaks []uint64
	size   int
}

// grow makes room for n more positions.
func (p *packer) grow(n int) {
	need := p.size + n + padding
	if need <= 4*len(p.bases) {
		return
	}
	words := (max(need, 6*len(p.bases)) + 63) / 64
	bases, breaks := memory.Heap[byte](16*words), memory.Heap[uint64](words)
	memory.Move(bases, p.bases)
	memory.Move(breaks, p.breaks)
	p.bases, p.breaks = bases, breaks
}

// put appends the top n bases of w, of which those flagged in the low n bits
// of breaks are breaks and must read as A. n is 1 to WindowBases.
func (p *packer) put(w, breaks uint64, n int) {
	at := p.bases[p.size>>2:]
	w = w >> (64 - 2*n) << (64 - 2*n) >> (2 * (p.size & 3))
	binary.BigEndian.PutUint64(at, uint64(at[0])<<56|w)
	breaks &= 1<<n - 1
	if breaks != 0 {
		p.setBreaks(p.size, breaks)
	}
	p.size += n
}

// putBlocks appends n symbols from blocks, whose other bits are zero.
func (p *packer) putBlocks(blocks []block, n int) {
	at, shift := p.bases[p.size>>2:], uint(2*(p.size&3))
	carry := uint64(at[0]) << 56
	for i := range blocks {
		w := binary.BigEndian.Uint64(blocks[i].bases[:])
		binary.BigEndian.PutUint64(at[8*i:], carry|w>>shift)
		carry = w << 1 << (63 - shift)
		if blocks[i].breaks != 0 {
			p.setBreaks(p.size+blockLetters*i, uint64(blocks[i].breaks))
		}
	}
	at[8*len(blocks)] = byte(carry >> 56)
	p.size += n
}

func (p *packer) setBreaks(from int, breaks uint64) {
	p.breaks[from>>6] |= breaks << (from & 63)
	p.breaks[from>>6+1] |= breaks >> (64 - from&63)
}

func (p *packer) putBreak() { p.put(0, 1, 1) }

func (p *packer) copyRange(t *Text, from, to int) {
	if (from|p.size)&63 == 0 && to-from >= 64 {
		words := (to - from) / 64
		copy(p.bases[p.size/4:], t.bases[from/4:][:16*words])
		copyBreaks(p.breaks[p.size/64:], t.breaks[from/64:][:words])
		from, p.size = from+64*words, p.size+64*words
	}
	for from < to {
		if lap, isClear := t.lapAt(from); isClear && to-from >= lapBases && p.size&3 == 0 {
			out, shift := p.nextLap(), 2*(uint(from)&3)
			for i := 0; i < lapWindows*windowBytes; i += windowBytes {
				binary.BigEndian.PutUint64(out[i:i+8], binary.BigEndian.Uint64(lap[i:i+8])<<shift&^0xff)
			}
			from += lapBases
			continue
		}
		var breaks uint64
		if t.NearBreak(from) {
			breaks = t.BreakBits(from)
		}
		n := min(p.toWholeByte(), to-from)
		p.put(t.Window(from), breaks, n)
		from += n
	}
}

// copyBreaks is copy into zeros. It writes no zero, since pages that are never written cost no memory.
func copyBreaks(to, from []uint64) {
	for i, word := range from {
		if word != 0 {
			to[i] = word
		}
	}
}

// toWholeByte returns the most symbols that put can take and leave the size a multiple of four.
func (p *packer) toWholeByte() int { return WindowBases - p.size&3 }

// nextLap appends a lap to a size that is a multiple of four, and returns its bytes to be filled in.
func (p *packer) nextLap() *[lapWindows*windowBytes + 1]byte {
	out := p.bases[p.size>>2:]
	p.size += lapBases
	return (*[lapWindows*windowBytes + 1]byte)(out)
}

// copyReversed appends the reverse complement of [from, to).
func (p *packer) copyReversed(t *Text, from, to int) {
	for to > from {
		if lap, isClear := t.lapAt(max(to-lapBases, 0)); isClear && to-from >= lapBases && p.size&3 == 0 {
			out, shift := p.nextLap(), 2*(uint(to)&3)
			for i := 0; i < lapWindows*windowBytes; i += windowBytes {
				window := binary.BigEndian.Uint64(lap[(lapWindows-1)*windowBytes-i:]) << shift
				binary.BigEndian.PutUint64(out[i:i+8], ReverseComplement(window, WindowBases))
			}
			to -= lapBases
			continue
		}
		n := min(p.toWholeByte(), to-from)
		to -= n
		w, breaks := t.reversedWindow(to, n)
		p.put(w, breaks, n)
	}
}

// finish pads the arrays with breaks and hands them to a Text.
func (p *packer) finish(c catalog) *Text {
	p.grow(0)
	t := &Text{bases: p.bases[:PaddedLen(p.size)], breaks: p.breaks[:PaddedLen(p.size)/16], size: p.size, catalog: c}
	t.nearBreak = make([]uint64, len(t.breaks)>>zoneShift+1)
	for i, word := range t.breaks {
		if word != 0 {
			t.markZones(i)
		}
	}
	t.markBreaks(t.size, 64*len(t.breaks))
	*p = packer{}
	return t
}
