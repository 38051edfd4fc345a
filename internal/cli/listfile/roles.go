package listfile

import (
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
)

// A role is what a cell of a list of patterns holds.
type role int

const (
	// unsure is for a short word of nucleotide codes, such as GATA.
	unsure role = iota
	nameRole
	sequenceRole
	// otherRole is for a column that its title shows to be neither, and for an empty cell.
	otherRole
)

// roleOf judges a cell by itself. A typo in a primer must leave it a sequence, so that it is
// reported and not passed over.
func roleOf(cell string) role {
	const sureLength = 8
	bases := strings.Join(wordsOf(cell), "")
	_, err := lettersOf(bases)
	isMixed := bases != strings.ToUpper(bases) && bases != strings.ToLower(bases)
	switch plain := plainBases(bases); {
	case cell == "":
		return otherRole
	case len(bases) >= sureLength && 4*plain >= 3*len(bases):
		return sequenceRole
	case err != nil:
		return nameRole
	case len(bases) >= 2*sureLength || !isMixed && len(bases) >= sureLength && 2*plain >= len(bases):
		return sequenceRole
	case isMixed:
		return nameRole
	}
	return unsure
}

// The titles of columns. A title such as "Forward primer" may stand above names or sequences.
var (
	sequenceTitle = lazy.Regexp(`(?i)(^|[^a-z])(pattern|seq|sequence|motif|k-?mer|bases)s?($|[^a-z])`)
	nameTitle     = lazy.Regexp(`(?i)(name|(^|[^a-z])id|identifier|label)s?$`)
	subjectTitle  = lazy.Regexp(`(?i)^(gene|target|locus|amplicon|marker|assay|sample|enzyme|pair|region)s?$`)
	oligoTitle    = lazy.Regexp(`(?i)^((forward|reverse|fwd?|rev?|rv|left|right|[fr]|primer|probe|oligo|barcode|index|adapter|guide)s?[ _-]?[12]?){1,2}( ?\(.*\))?$`)
	measureTitle  = lazy.Regexp(`(?i)length|size|count|number|type|tm\b`)
)

func roleOfTitle(title string) role {
	switch {
	case nameTitle().MatchString(title) || subjectTitle().MatchString(title):
		return nameRole
	case sequenceTitle().MatchString(title) && !measureTitle().MatchString(title):
		return sequenceRole
	case oligoTitle().MatchString(title):
		return unsure
	}
	return otherRole
}
