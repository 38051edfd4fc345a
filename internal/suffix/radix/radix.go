// Package radix sorts 64-bit words.
package radix

import "math/bits"

const (
	// insertionLimit and onePassLimit are the lengths up to which a cheaper
	// method beats the next one's set-up.
	insertionLimit = 16
	onePassLimit   = 255
	// cacheLimit is the length past which words are first split into parts that fit.
	cacheLimit   = 1 << 17
	maxDigitBits = 11
)

// Sort orders words by all but their low payloadBits bits. Words that tie keep
// their order, provided that their payloads ascend. scratch is at least as long
// as words, which holds fewer than 2^32.
//
// It counting-sorts by a few more leading bits than it takes to tell random
// words apart, then recurses into the runs that this left out of order. So
// random words cost two passes, and no input costs more than one pass per five
// bits of key. Repeats make one key very common; it is set aside first, in one pass.
func Sort(words, scratch []uint64, payloadBits int) {
	if len(words) <= insertionLimit {
		insertionSort(words)
		return
	}
	var varying uint64
	for _, w := range words {
		varying |= w ^ words[0]
		if varying>>63 != 0 {
			break
		}
	}
	keyBits := bits.Len64(varying) - payloadBits
	if keyBits <= 0 {
		return
	}
	n := len(words)
	if pivot := words[n/2] >> payloadBits; pivot == words[n/4]>>payloadBits || pivot == words[n-n/4]>>payloadBits {
		less, equal := partition(words, scratch[:n], pivot, uint(payloadBits))
		if equal >= n/4 {
			Sort(words[:less], scratch, payloadBits)
			Sort(words[less+equal:], scratch, payloadBits)
			return
		}
	}
	sizeBits := bits.Len(uint(len(words)))
	var shift int
	if len(words) > cacheLimit {
		digitBits := min(sizeBits-bits.Len(cacheLimit)+4, maxDigitBits, keyBits)
		split(words, scratch[:len(words)], uint(payloadBits+keyBits-digitBits), uint(digitBits), payloadBits)
		return
	}
	if len(words) <= onePassLimit {
		digitBits := min(sizeBits+1, keyBits)
		shift = payloadBits + keyBits - digitBits
		sortByOneDigit(words, scratch[:len(words)], uint(shift), uint(digitBits))
	} else {
		digitBits := min((sizeBits+8)/2, maxDigitBits, (keyBits+1)/2)
		shift = payloadBits + max(keyBits-2*digitBits, 0)
		sortByTwoDigits(words, scratch[:len(words)], uint(shift), uint(digitBits))
	}
	if shift > payloadBits {
		finishRuns(words, scratch, uint(shift), payloadBits)
	}
}

func insertionSort(words []uint64) {
	for i := 1; i < len(words); i++ {
		w := words[i]
		for j, other := range words[:i] {
			words[j], w = min(other, w), max(other, w)
		}
		words[i] = w
	}
}

// partition orders words by whether their key is below pivot, equal to it or above, and
// keeps their order otherwise. Each word is written to all three places, which takes no
// branch, and only one of them moves on.
func partition(words, scratch []uint64, pivot uint64, shift uint) (less, equal int) {
	above := len(scratch) - 1
	for _, w := range words {
		words[less], scratch[equal], scratch[above] = w, w, w
		_, below := bits.Sub64(w>>(shift&63), pivot, 0)
		_, over := bits.Sub64(pivot, w>>(shift&63), 0)
		less, equal, above = less+int(below), equal+int(1-below-over), above-int(over)
	}
	copy(words[less:], scratch[:equal])
	for i := range words[less+equal:] {
		words[less+equal+i] = scratch[len(scratch)-1-i]
	}
	return less, equal
}

func sortByOneDigit(words, scratch []uint64, shift, digitBits uint) {
	const slots = 2 * (onePassLimit + 1)
	var next [slots]uint8
	shift &= 63
	mask := uint64(1<<digitBits-1) & (slots - 1)
	for i, w := range words {
		scratch[i] = w
		next[w>>shift&mask]++
	}
	var sum uint8
	for digit, count := range next[:mask+1] {
		next[digit] = sum
		sum += count
	}
	for _, w := range scratch {
		digit := w >> shift & mask
		words[next[digit]] = w
		next[digit]++
	}
}

const digitSlots = 1 << maxDigitBits

func sortByTwoDigits(words, scratch []uint64, shift, digitBits uint) {
	var low, high [digitSlots]uint32
	lowShift, highShift := shift&63, (shift+digitBits)&63
	mask := uint64(1<<digitBits-1) & (digitSlots - 1)
	for _, w := range words {
		low[w>>lowShift&mask]++
		high[w>>highShift&mask]++
	}
	var lowSum, highSum uint32
	for digit := range mask + 1 {
		low[digit], lowSum = lowSum, lowSum+low[digit]
		high[digit], highSum = highSum, highSum+high[digit]
	}
	scatter(scratch, words, &low, lowShift, mask)
	scatter(words, scratch, &high, highShift, mask)
}

// split orders words by their leading digit, and sorts the parts one by one.
func split(words, scratch []uint64, shift, digitBits uint, payloadBits int) {
	var next [digitSlots]uint32
	mask := uint64(1<<digitBits-1) & (digitSlots - 1)
	for _, w := range words {
		next[w>>(shift&63)&mask]++
	}
	var sum uint32
	for digit := range mask + 1 {
		next[digit], sum = sum, sum+next[digit]
	}
	scatter(scratch, words, &next, shift, mask)
	start := uint32(0)
	for _, end := range next[:mask+1] {
		Sort(scratch[start:end], words[start:end], payloadBits)
		copy(words[start:end], scratch[start:end])
		start = end
	}
}

// scatter stays out of line so that its loop has the registers to itself.
//
//go:noinline
func scatter(dst, src []uint64, next *[digitSlots]uint32, shift uint, mask uint64) {
	mask &= digitSlots - 1
	for _, w := range src {
		digit := w >> (shift & 63) & mask
		at := next[digit]
		dst[at] = w
		next[digit] = at + 1
	}
}

// nextDescent returns the first index from i on whose word is below the one before it, or else the length.
//
//go:noinline
func nextDescent(words []uint64, i int) int {
	previous := words[i-1]
	for ahead, w := range words[i:] {
		if w < previous {
			return i + ahead
		}
		previous = w
	}
	return len(words)
}

// finishRuns sorts each run of words that agree above shift and is out of order.
func finishRuns(words, scratch []uint64, shift uint, payloadBits int) {
	shift &= 63
	for i := nextDescent(words, 1); i < len(words); i = nextDescent(words, i+1) {
		lead, start := words[i]>>shift, i-1
		for start > 0 && words[start-1]>>shift == lead {
			start--
		}
		for i+1 < len(words) && words[i+1]>>shift == lead {
			i++
		}
		if i == start+1 {
			words[start], words[i] = words[i], words[start]
		} else {
			Sort(words[start:i+1], scratch, payloadBits)
		}
	}
}
