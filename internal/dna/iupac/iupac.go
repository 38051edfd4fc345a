// Package iupac says what the letters of nucleotide sequences stand for. Its
// tables come from biogo's redundant DNA alphabet.
package iupac

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/biogo/biogo/alphabet"
)

// Set is a set of bases: bit 0 stands for A, then C, G and T. biogo numbers the
// letters of its redundant alphabet in just this way.
type Set uint8

// Of returns the bases that a letter of either case stands for, U being T. The
// set is empty for anything else.
func Of(letter byte) Set { return sets[letter] }

// Complement returns the bases that pair with those of s.
func (s Set) Complement() Set { return complements[s] }

// Letter returns the upper-case code of the set.
func (s Set) Letter() byte { return "-ACMGRSVTWYHKDBN"[s] }

var sets, complements = func() (sets [256]Set, complements [16]Set) {
	dna, rna := alphabet.DNAredundant, alphabet.RNAredundant
	for letter := range sets {
		sets[letter] = Set(max(dna.IndexOf(alphabet.Letter(letter)), rna.IndexOf(alphabet.Letter(letter)), 0))
	}
	for set := range complements {
		other, _ := dna.Complement(dna.Letter(set))
		complements[set] = sets[other]
	}
	return sets, complements
}()

// InSequence reports whether letter takes up a position in a sequence: a base,
// an ambiguity code, X for a masked base, "?" for a missing one, or a gap mark.
func InSequence(letter byte) bool { return inSequence[letter] }

var inSequence = func() (table [256]bool) {
	for letter := range table {
		table[letter] = Of(byte(letter)) != 0
	}
	for _, letter := range "Xx?-.*" {
		table[letter] = true
	}
	return table
}()

// CheckPattern says why s is not one or more nucleotide codes, or returns nil.
func CheckPattern(s string) error {
	if s == "" {
		return errors.New("the pattern is empty")
	}
	for i := range len(s) {
		if Of(s[i]) == 0 {
			letter, _ := utf8.DecodeRuneInString(s[i:])
			return fmt.Errorf("pattern %.60q: %q is not a nucleotide code", s, string(letter))
		}
	}
	return nil
}
