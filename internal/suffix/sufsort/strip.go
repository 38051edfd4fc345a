package sufsort

import "math/bits"

// maxKeyBases keeps a key, and a bit to end it, within a float64's mantissa.
const maxKeyBases = 25

// stripKeysPortable gives each sorted entry its LCP with the one before it, as far as their
// keys tell, and strips it to its position. An entry with a padded key is left with
// fullBit set instead of clear. It returns the OR of the stripped entries.
func stripKeysPortable(entries []uint64, lcp []uint32, previous uint64, f entryFormat) (all uint64) {
	lcp = lcp[:len(entries)]
	for i, entry := range entries {
		lcp[i] = uint32(f.prefix + bits.LeadingZeros64(previous^entry|^f.keyMask)>>1)
		entries[i] = (entry ^ f.fullBit) & (2*f.fullBit - 1)
		previous = entry
		all |= entries[i]
	}
	return all
}
