// Package entry reads the head of an entry of GenBank or EMBL, so that its sequence and its features
// go by one name.
package entry

// An Entry is what the annotations say of a sequence.
type Entry struct {
	Locus, Version, Definition string
	// Length is 0 if it is not stated.
	Length int
	// Traits are the words of the first line after the name, such as "circular".
	Traits    []string
	IsProtein bool
}

// Name returns the accession with its version, or else the locus.
func (e *Entry) Name() string {
	if e.Version != "" {
		return e.Version
	}
	return e.Locus
}
