// Package align finds what DNA sequences share, and how they differ: longest common
// substrings, maximal exact and unique matches, and whole-genome alignments with their
// variants and rearrangements.
//
// Exact matches go to a yield function, in a fixed order and one call at a time. An
// error from it stops the search and is returned.
//
// The files named exact find matches, those named gapped align, and those named result read
// variants and rearrangements off the alignments.
package align
