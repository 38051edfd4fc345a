//go:build !purego

package tally

import "golang.org/x/sys/cpu"

// spell is spellPortable, twelve windows at a time.
func spell(keys []uint64, page []byte, s *spelling) (n, taken int) {
	if !cpu.X86.HasAVX2 {
		return spellPortable(keys, page, s)
	}
	_ = page[:len(page)+overrun]
	return spellAVX2(&keys[0], &page[0], len(page), s)
}

//go:noescape
func spellAVX2(keys *uint64, page *byte, length int, s *spelling) (n, taken int)

// probe is probePortable with all its variables in registers.
func (t *table) probe(pending, keys []uint64, found []uint32) []uint64 {
	return pending[:probeAssembly(t, &pending[0], len(pending), &keys[0], &found[0])]
}

//go:noescape
func probeAssembly(t *table, pending *uint64, n int, keys *uint64, found *uint32) (again int)
