// Package sample names samples after their files.
package sample

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/input/charset"
)

var (
	compressionSuffixes = strings.Fields(".gz .bgz .xz .zst .bz2")
	sequenceSuffixes    = strings.Fields(".fa .fasta .fna .fas .fsa .ffn .mfa .seq .fq .fastq " +
		".gb .gbk .gbff .genbank .embl .gff .gff3 .gfa .2bit .sam .bam")
)

// Stem returns a file's name, less its folders and its sequence and compression suffixes.
func Stem(path string) string {
	name := filepath.Base(path)
	for _, suffixes := range [][]string{compressionSuffixes, sequenceSuffixes} {
		suffix := filepath.Ext(name)
		if suffix != name && slices.Contains(suffixes, strings.ToLower(suffix)) {
			name = strings.TrimSuffix(name, suffix)
		}
	}
	return name
}

// UnfitForCell reports whether a character would break a row of a table.
func UnfitForCell(r rune) bool { return unicode.IsControl(r) }

// UnfitForTree reports whether Newick, PHYLIP or FASTA reserves a character.
func UnfitForTree(r rune) bool {
	return unicode.IsControl(r) || unicode.IsSpace(r) || strings.ContainsRune(`()[]:;,'"`, r)
}

func cleaned(name string, isUnfit func(rune) bool) string {
	return strings.Map(func(r rune) rune {
		if isUnfit(r) {
			return '_'
		}
		return r
	}, charset.ToUTF8([]byte(name)))
}

// Names is OfFiles for the cells of a table.
func Names(paths []string) []string { return OfFiles(paths, UnfitForCell) }

// OfFiles returns a distinct name for each path: its Stem, with as many of its folders as tell it
// from the others, and failing that a number. Unfit characters become "_".
func OfFiles(paths []string, isUnfit func(rune) bool) []string {
	clean := func(name string) string { return cleaned(name, isUnfit) }
	names, folders := make([]string, len(paths)), make([]string, len(paths))
	for i, path := range paths {
		names[i], folders[i] = clean(Stem(path)), filepath.Dir(path)
	}
	for changed := true; changed; {
		changed = false
		for _, group := range namesakes(names) {
			if !slices.ContainsFunc(group, func(i int) bool { return folders[i] != folders[group[0]] }) {
				continue
			}
			for _, i := range group {
				if parent := filepath.Dir(folders[i]); parent != folders[i] {
					names[i], folders[i] = clean(filepath.Base(folders[i]))+"/"+names[i], parent
					changed = true
				}
			}
		}
	}
	return Distinct(names, isUnfit)
}

// Distinct returns names with "_" for each unfit character, and a number after each that an earlier one has.
func Distinct(names []string, isUnfit func(rune) bool) []string {
	distinct := make([]string, len(names))
	var namer Namer
	var later []int
	var kept, changed []int
	for i, name := range names {
		if distinct[i] = cleaned(name, isUnfit); distinct[i] == name {
			kept = append(kept, i)
		} else {
			changed = append(changed, i)
		}
	}
	// The first of each name goes before all others, so that no numbered one takes it. Among those, a name
	// that stays as it is goes before one that is changed into it.
	for _, i := range slices.Concat(kept, changed) {
		if namer.lastNumber[distinct[i]] > 0 {
			later = append(later, i)
		} else {
			namer.Next(distinct[i])
		}
	}
	for _, i := range later {
		distinct[i] = namer.Next(distinct[i])
	}
	return distinct
}

// A Namer gives out distinct names, one at a time. The zero Namer has given none.
type Namer struct {
	// lastNumber has the names that are taken, each with the last number that was tried after it.
	lastNumber map[string]int
}

// Next returns wanted or, if that is taken, wanted_2, wanted_3 and so on.
func (n *Namer) Next(wanted string) string {
	if n.lastNumber == nil {
		n.lastNumber = map[string]int{}
	}
	name := wanted
	for n.lastNumber[name] > 0 {
		n.lastNumber[wanted]++
		name = fmt.Sprint(wanted, "_", n.lastNumber[wanted])
	}
	n.lastNumber[name] = 1
	return name
}

// namesakes returns the indexes of each name that occurs more than once.
func namesakes(names []string) (groups [][]int) {
	indexes := map[string][]int{}
	for i, name := range names {
		indexes[name] = append(indexes[name], i)
	}
	for i, name := range names {
		if group := indexes[name]; len(group) > 1 && group[0] == i {
			groups = append(groups, group)
		}
	}
	return groups
}
