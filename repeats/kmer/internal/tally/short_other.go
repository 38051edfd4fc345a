//go:build !amd64 || purego

package tally

func spell(keys []uint64, page []byte, s *spelling) (n, taken int) {
	return spellPortable(keys, page, s)
}

func (t *table) probe(pending, keys []uint64, found []uint32) []uint64 {
	return t.probePortable(pending, keys, found)
}
