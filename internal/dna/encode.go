package dna

import "github.com/sufseq/sufseq/internal/dna/iupac"

// blockLetters is the number of letters that are encoded together.
const blockLetters = 32

// A block is blockLetters symbols: bases as in a Text, and a bit for each break.
type block struct {
	bases  [blockLetters / 4]byte
	breaks uint32
}

// symbolOf has the symbol of each letter, in either case.
var symbolOf = func() (table [256]byte) {
	for letter := range table {
		table[letter] = Break
		for base := range byte(Break) {
			if iupac.Of(byte(letter)) == 1<<base {
				table[letter] = base
			}
		}
	}
	return table
}()

// caseBit is set in lower-case letters.
const caseBit = 'a' - 'A'

// encodePortable fills blocks from letters, which has blockLetters for each.
func encodePortable(blocks []block, letters []byte, maskLowercase bool) {
	clear(blocks)
	for i, letter := range letters[:blockLetters*len(blocks)] {
		b, at := &blocks[i/blockLetters], uint(i)%blockLetters
		if symbol := symbolOf[letter]; symbol == Break || maskLowercase && letter&caseBit != 0 {
			b.breaks |= 1 << at
		} else {
			b.bases[at/4] |= symbol << (6 - 2*(at%4))
		}
	}
}
