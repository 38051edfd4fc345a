package entry

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
)

// NoteGenBank takes in a line of GenBank that starts with a keyword.
func (e *Entry) NoteGenBank(line []byte) {
	words := strings.Fields(string(line))
	if len(words) < 2 {
		return
	}
	switch words[0] {
	case "LOCUS":
		noteLocus(e, words[1:])
	case "DEFINITION":
		e.Definition = strings.TrimSuffix(strings.Join(words[1:], " "), ".")
	case "VERSION":
		if isAccessionVersion(words[1]) {
			e.Version = words[1]
		}
	}
}

// isAccessionVersion tells U49845.1 from the placeholders that editors write.
func isAccessionVersion(word string) bool {
	dot := strings.LastIndexByte(word, '.')
	_, err := strconv.ParseUint(word[dot+1:], 10, 32)
	return dot > 0 && err == nil
}

var lengthInName = lazy.Regexp(`_length_(\d+)_`)

// noteLocus reads a name, a length, its unit and more, by words: few programs keep the columns.
func noteLocus(e *Entry, words []string) {
	e.Locus, e.Traits = words[0], words[1:]
	unit := 1 + slices.IndexFunc(words[1:], func(word string) bool { return word == "bp" || word == "aa" })
	if unit == 0 {
		return
	}
	e.IsProtein = words[unit] == "aa"
	length, err := strconv.Atoi(words[unit-1])
	if err == nil {
		e.Length = length
		return
	}
	// Prokka lets an assembler's long name run into the length, which the name repeats.
	if found := lengthInName().FindStringSubmatch(e.Locus); found != nil && strings.HasSuffix(e.Locus, found[1]) {
		e.Locus = strings.TrimSuffix(e.Locus, found[1])
		e.Length, _ = strconv.Atoi(found[1]) // At worst it is not checked.
	}
}
