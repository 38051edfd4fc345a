// Package plain finds the plain letters and lines that make up nearly all of a sequence file, so that
// they can be taken in bulk.
package plain

// isPlain marks the four bases and N, in either case.
var isPlain = func() (table [256]bool) {
	for _, letter := range "ACGTNacgtn" {
		table[letter] = true
	}
	return table
}()

// IsLetter reports whether b is a plain letter.
func IsLetter(b byte) bool { return isPlain[b] }

// countPortable returns the number of plain letters that b starts with.
func countPortable(b []byte) int {
	for i, letter := range b {
		if !isPlain[letter] {
			return i
		}
	}
	return len(b)
}
