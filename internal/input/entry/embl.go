package entry

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/input/charset"
)

// NoteEMBL takes in a line of EMBL.
func (e *Entry) NoteEMBL(line []byte) {
	if len(line) < 2 || !slices.Contains([]string{"ID", "AC", "SV", "DE"}, string(line[:2])) {
		return
	}
	words := strings.FieldsFunc(string(line[2:]), func(r rune) bool { return r == ';' || unicode.IsSpace(r) })
	switch code := string(line[:2]); {
	case len(words) == 0:
	case code == "ID":
		noteID(e, words)
	case code == "AC":
		noteSubmittedName(e, words)
	case code == "SV" && isAccessionVersion(words[0]):
		e.Version = words[0]
	case code == "DE" && e.Definition == "":
		e.Definition = strings.TrimSpace(string(line[2:]))
	}
}

// noteID reads "X56734; SV 1; linear; mRNA; STD; PLN; 1859 BP." or an older, shorter form.
func noteID(e *Entry, words []string) {
	e.Locus, e.Traits = words[0], words[1:]
	if len(words) < 3 {
		return
	}
	if version := e.Locus + "." + words[2]; words[1] == "SV" && isAccessionVersion(version) {
		e.Version = version
	}
	e.Length, _ = strconv.Atoi(words[len(words)-2]) // Not every entry states it.
	e.IsProtein = strings.TrimSuffix(words[len(words)-1], ".") == "AA" || slices.Contains(words[1:], "PRT")
}

// noteSubmittedName reads "* _contig1". That names an entry on its way to ENA, which has a row of
// X where its accession will be. The underscore is no part of the name.
func noteSubmittedName(e *Entry, words []string) {
	marked, isName := strings.CutPrefix(strings.Join(words, " "), "*")
	name := strings.TrimPrefix(strings.TrimSpace(marked), "_")
	if !isName || name == "" {
		return
	}
	if strings.Trim(e.Locus, "Xx") == "" {
		e.Version = ""
	}
	e.Locus = charset.FirstWord([]byte(name))
}
