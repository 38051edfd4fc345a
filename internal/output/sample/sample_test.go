package sample

import (
	"slices"
	"strings"
	"testing"
)

func TestNamesAreDistinct(t *testing.T) {
	for paths, want := range map[string]string{
		"a/E.faecalis.FNA.gz|E.faecium.fa|.fa|x.1":    "E.faecalis|E.faecium|.fa|x.1",
		"r/1/asm.fa|r/2/asm.fa|r/2/other.fa":          "1/asm|2/asm|other",
		"p/out/asm.fa|q/out/asm.fa|asm.fa":            "p/out/asm|q/out/asm|asm",
		"d/a.fa|d/a.fa.gz|d/a_2.fa":                   "a|a_3|a_2",
		"my strain.fa|my_strain.fa|line\nbreak.fa.xz": "my_strain|my_strain_2|line_break",
	} {
		if got := words(strings.Split(paths, "|")); !slices.Equal(got, strings.Split(want, "|")) {
			t.Errorf("%q: got %q, want %q", paths, got, want)
		}
	}
}

func words(paths []string) []string { return OfFiles(paths, UnfitForTree) }
