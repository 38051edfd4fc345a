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

// Names returns a distinct name for each path: its Stem, with as many of its folders as tell it
// from the others, and failing that a number. Control characters become "_".
func Names(paths []string) []string { return names(paths, unicode.IsControl) }

// Words is Names for formats in which a space ends a name. Spaces become "_" too.
func Words(paths []string) []string {
	return names(paths, func(r rune) bool { return unicode.IsControl(r) || unicode.IsSpace(r) })
}

func names(paths []string, isUnfit func(rune) bool) []string {
	clean := func(name string) string {
		return strings.Map(func(r rune) rune {
			if isUnfit(r) {
				return '_'
			}
			return r
		}, charset.ToUTF8([]byte(name)))
	}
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
	for _, group := range namesakes(names) {
		stem := names[group[0]]
		for _, i := range group[1:] {
			name := stem
			for number := 2; slices.Contains(names, name); number++ {
				name = fmt.Sprint(stem, "_", number)
			}
			names[i] = name
		}
	}
	return names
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
