package listfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

var (
	// ends matches the marks with which primers are written down.
	ends = lazy.Regexp(`^5['’′]-?|-?3['’′]$`)
	// modification matches a vendor's code, such as /5Phos/. It starts with 5, i or 3 for its place.
	modification = lazy.Regexp(`/(?:[5i3][^/]+|ZEN|TAO)/`)
	// dyes matches a probe between its reporter and its quencher, as papers write it.
	dyes = lazy.Regexp(`^(?:6-?)?(?:FAM|HEX|VIC|TET|JOE|ROX|NED|C[Yy][35])-([A-Za-z ]{12,}?)(?:-(?:BHQ-?\d|TAMRA|MGB|NFQ))*$`)
	// linkage matches the marks of a phosphorothioate bond and of a locked base.
	linkage = strings.NewReplacer("*", "", "+", "")
	inosine = strings.NewReplacer("I", "N", "i", "n")
)

// modifiedBases are the ends of the codes that stand for a base, or for none within a primer.
var modifiedBases = []struct{ suffix, base string }{
	{"deoxyI", "I"}, {"deoxyU", "T"}, {"Me-dC", "C"}, {"dT", "T"}, {"FluorT", "T"}, {"C6T", "T"}, {"ZEN", ""}, {"TAO", ""},
}

// withoutMarks drops what an order form adds to a primer's bases. An unknown modification within
// the primer stays, since it may be a base.
func withoutMarks(text string) string {
	text = modification().ReplaceAllStringFunc(dyes().ReplaceAllString(ends().ReplaceAllString(text, ""), "$1"), func(code string) string {
		for _, known := range modifiedBases {
			if strings.HasSuffix(code, known.suffix+"/") && !strings.Contains(code, "Inv") {
				return known.base
			}
		}
		if code[1] == 'i' {
			return code
		}
		return ""
	})
	return linkage.Replace(text)
}

func wordsOf(text string) []string { return strings.FieldsFunc(withoutMarks(text), charset.IsSpace) }

// isInTriplets reports whether words are a pattern as order forms print it.
func isInTriplets(words []string) bool {
	return len(words) > 2 && !slices.ContainsFunc(words, func(word string) bool { return len(word) > 3 })
}

// plainBases counts the letters A, C, G, T and U, in either case.
func plainBases(text string) (n int) {
	for _, letter := range text {
		if strings.ContainsRune("ACGTUacgtu", letter) {
			n++
		}
	}
	return n
}

// lettersOf returns the pattern that is searched for a primer's bases. Inosine pairs with any
// base, but only in what is mostly bases: "HindIII" is no primer.
func lettersOf(bases string) (string, error) {
	if code := modification().FindString(bases); code != "" {
		return "", fmt.Errorf("the modification %s may stand for a base; write that base, or N, in its place", code)
	}
	if 2*plainBases(bases) >= len(bases) {
		bases = inosine.Replace(bases)
	}
	return bases, iupac.CheckPattern(bases)
}

// AddTyped adds a pattern from the command line, which may be pasted from an order form.
func (p *Patterns) AddTyped(text string) error {
	bases := withoutMarks(text)
	if words := wordsOf(text); bases != text || isInTriplets(words) {
		bases = strings.Join(words, "")
	}
	letters, err := lettersOf(bases)
	if err == nil {
		p.add(bases, letters, origin{})
	}
	return err
}

// parsePattern reads a cell that may hold spaces. Without a name, the cell may start with one,
// and else the pattern is its own.
func parsePattern(name, cell string) (_, letters string, err error) {
	words := wordsOf(cell)
	isPattern := func(text string) bool {
		_, err := lettersOf(text)
		return err == nil
	}
	switch {
	case name != "":
	case len(words) == 2 && !isPattern(words[0]):
		name, words = words[0], words[1:]
	case len(words) > 1 && !isInTriplets(words) && isPattern(strings.Join(words, "")):
		return "", "", errors.New(`spaces leave open whether this is one pattern, several, or has a name; separate the columns by tabs`)
	}
	bases := strings.Join(words, "")
	if name == "" {
		name = bases
	}
	letters, err = lettersOf(bases)
	return name, letters, err
}
