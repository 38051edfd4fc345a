// Package code has the genetic codes, as NCBI numbers them.
package code

import (
	"strings"

	"github.com/sufseq/sufseq/internal/dna"
)

// Stop and Unknown stand among the amino acids.
const (
	Stop    = '*'
	Unknown = 'X'
)

// standard has the amino acid of each codon of code 1, from AAA, AAC and AAG to TTT.
const standard = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"

// variants have each code's differences from the standard, and its start codons. In 27, 28 and 31, some codons
// are a stop only at a gene's end, and are listed as their amino acid.
var variants = map[int]struct{ differences, starts string }{
	1:  {"", "ATG CTG TTG"},
	2:  {"AGA=* AGG=* ATA=M TGA=W", "ATA ATC ATG ATT GTG"},
	3:  {"ATA=M CTA=T CTC=T CTG=T CTT=T TGA=W", "ATA ATG GTG"},
	4:  {"TGA=W", "ATA ATC ATG ATT CTG GTG TTA TTG"},
	5:  {"AGA=S AGG=S ATA=M TGA=W", "ATA ATC ATG ATT GTG TTG"},
	6:  {"TAA=Q TAG=Q", "ATG"},
	9:  {"AAA=N AGA=S AGG=S TGA=W", "ATG GTG"},
	10: {"TGA=C", "ATG"},
	11: {"", "ATA ATC ATG ATT CTG GTG TTG"},
	12: {"CTG=S", "ATG CTG"},
	13: {"AGA=G AGG=G ATA=M TGA=W", "ATA ATG GTG TTG"},
	14: {"AAA=N AGA=S AGG=S TAA=Y TGA=W", "ATG"},
	15: {"TAG=Q", "ATG"},
	16: {"TAG=L", "ATG"},
	21: {"AAA=N AGA=S AGG=S ATA=M TGA=W", "ATG GTG"},
	22: {"TAG=L TCA=*", "ATG"},
	23: {"TTA=*", "ATG ATT GTG"},
	24: {"AGA=S AGG=K TGA=W", "ATG CTG GTG TTG"},
	25: {"TGA=G", "ATG GTG TTG"},
	26: {"CTG=A", "ATG CTG"},
	27: {"TAA=Q TAG=Q TGA=W", "ATG"},
	28: {"TAA=Q TAG=Q TGA=W", "ATG"},
	29: {"TAA=Y TAG=Y", "ATG"},
	30: {"TAA=E TAG=E", "ATG"},
	31: {"TAA=E TAG=E TGA=W", "ATG"},
	32: {"TAG=W", "ATA ATC ATG ATT CTG GTG TTG"},
	33: {"AGA=S AGG=K TAA=Y TGA=W", "ATG CTG GTG TTG"},
}

// A Codon is three symbols of dna.
type Codon [3]byte

func (c Codon) index() (_ int, isKnown bool) {
	return int(c[0])<<4 | int(c[1])<<2 | int(c[2]), max(c[0], c[1], c[2]) < dna.Break
}

// Table is one code.
type Table struct {
	acids   [64]byte
	isStart [64]bool
}

// Numbered returns a code, or nil if there is none of that number.
func Numbered(number int) *Table {
	variant, isKnown := variants[number]
	if !isKnown {
		return nil
	}
	t := &Table{acids: [64]byte([]byte(standard))}
	for difference := range strings.FieldsSeq(variant.differences) {
		codon, acid, _ := strings.Cut(difference, "=")
		t.acids[indexOf(codon)] = acid[0]
	}
	for codon := range strings.FieldsSeq(variant.starts) {
		t.isStart[indexOf(codon)] = true
	}
	return t
}

func indexOf(letters string) (index int) {
	for _, letter := range letters {
		index = index<<2 | strings.IndexRune(dna.Letters, letter)
	}
	return index
}

// Acid returns a codon's letter, which is Unknown if it holds a break.
func (t *Table) Acid(c Codon) byte {
	if index, isKnown := c.index(); isKnown {
		return t.acids[index]
	}
	return Unknown
}

// IsStart reports whether a protein can begin with a codon.
func (t *Table) IsStart(c Codon) bool {
	index, isKnown := c.index()
	return isKnown && t.isStart[index]
}

// letters has the one-letter code of each of names.
const letters = "ARNDCQEGHILKMFPSTWYVUO*X"

var names = [len(letters)]string{
	"Ala", "Arg", "Asn", "Asp", "Cys", "Gln", "Glu", "Gly", "His", "Ile", "Leu", "Lys", "Met", "Phe", "Pro", "Ser", "Thr", "Trp", "Tyr", "Val",
	"Sec", "Pyl", "Ter", "Xaa",
}

// Letter returns that of an amino acid's name, as /transl_except has it.
func Letter(name string) byte {
	for i, known := range names {
		if strings.EqualFold(name, known) || known == "Ter" && strings.EqualFold(name, "TERM") {
			return letters[i]
		}
	}
	return Unknown
}

// SpellOut returns a change such as W52* with the three-letter names: Trp52Ter.
func SpellOut(change string) string {
	var long strings.Builder
	for _, letter := range change {
		if i := strings.IndexRune(letters, letter); i >= 0 {
			long.WriteString(names[i])
		} else {
			long.WriteRune(letter)
		}
	}
	return long.String()
}
