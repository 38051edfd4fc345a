package fasta

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
)

const (
	segments1 = "S\ta\tGATTACAGAT\nS\tb\tACGT\n"
	// GFA 2 lets the stated lengths be wrong.
	segments2 = "S\ta\t10\tGATTACAGAT\nS\tb\t40\tACGT\n"
)

// tabbed turns lines that are written with spaces and "|" into GFA.
func tabbed(lines string) string {
	return strings.NewReplacer(" ", "\t", "|", "\n").Replace(lines) + "\n"
}

// linkCases have the marks and the overlaps that links give the two segments.
var linkCases = map[string]string{
	"L a + a + 3M":                                "map[0:2] map[0:3]",
	"L a - a - 3M":                                "map[0:2] map[0:3]",
	"L a + a + 3M|L a - a - 3M":                   "map[0:2] map[0:3]",
	"L a + a + 3M|L a - a - *":                    "map[0:2] map[0:3]",
	"L a + a + 3M RC:i:5|L b + b + 1M":            "map[0:2 1:2] map[0:3 1:1]",
	"L a + a + *":                                 "map[0:2] map[]",
	"L a + a +":                                   "map[0:2] map[]",
	"L a + a + 9M":                                "map[0:2] map[0:9]",
	"L a + a + 1=2D1X1I":                          "map[0:2] map[0:4]",
	"L a - a - 1=2D1X1I":                          "map[0:2] map[0:3]",
	"L a + a - 3M":                                "map[] map[]",
	"L a + a + 3M|L a + a - 3M":                   "map[] map[0:3]",
	"L a + a + 3M|L b + a - 0M":                   "map[] map[0:3]",
	"L a + a + 0M|L a + absent + 0M":              "map[] map[]",
	"L a + a + 0M|C a + b + 2 4M":                 "map[0:2] map[]",
	"L absent + absent + 3M":                      "map[] map[]",
	"E * a+ a+ 10$ 10$ 0 0 0M":                    "map[0:2] map[]",
	"E e a+ a+ 7 10$ 0 3 *":                       "map[0:2] map[0:3]",
	"E * a- a- 0 3 6 10$ 3M1I":                    "map[0:2] map[0:4]",
	"E * a+ a+ 0 3 7 10$ 3M":                      "map[0:2] map[0:3]",
	"E * a+ a- 7 10$ 7 10$ 3M":                    "map[] map[]",
	"E * a+ a+ 1 3 7 9 2M":                        "map[] map[]",
	"E * a+ a+ 7 10$ 0 3 *|E * a+ b+ 9 10$ 0 1 *": "map[] map[0:3]",
	"E * a+ a+ 7 10$ 0 3 *|E * a+ b+ 2 6 0 40$ *": "map[0:2] map[0:3]",
}

func segmentsFor(links string) string {
	if links[0] == 'E' {
		return segments2
	}
	return segments1
}

func TestLinksMakeCircles(t *testing.T) {
	t.Parallel()
	for links, want := range linkCases {
		before, after := tabbed(links)+segmentsFor(links), segmentsFor(links)+tabbed(links)
		for _, content := range []string{before, after, strings.ReplaceAll(after, "\n", "\r\n"), strings.TrimSpace(after)} {
			r := NewReader(strings.NewReader(content), "f")
			r.Warn = func(message string) { t.Errorf("%q: %s", content, message) }
			err := r.Next()
			for err == nil {
				err = r.Next()
			}
			if got := fmt.Sprint(r.Marks(), r.Overlaps()); got != want || !errors.Is(err, io.EOF) {
				t.Errorf("%q: got %s, %v, want %s", content, got, err, want)
			}
		}
	}
}

func TestBadLinksAreNamed(t *testing.T) {
	t.Parallel()
	for links, want := range map[string]string{
		"L a + a":               `:3: truncated GFA file: the link has 4 columns`,
		"L a + a + 7":           `:3: the overlap "7" of GFA segment "a" is neither`,
		"L a + a + -3M":         `:3: the overlap "-3M"`,
		"L a + a + 10M":         `:3: skipped a link of segment "a" to itself, .* none of its 10 bases`,
		"E * a+ a+ 7 10$":       `:3: truncated GFA file: the edge has 6 columns`,
		"E * a a 7 10$ 0 3 *":   `:3: the GFA edge names segment "a" without`,
		"E * a+ a+ 10$ 7 0 3 *": `:3: the GFA edge runs from "10\$" to "7"`,
	} {
		_, warnings, err := readAll(strings.NewReader(segmentsFor(links) + tabbed(links)))
		if said := fmt.Sprint(warnings, err); !regexp.MustCompile(want).MatchString(said) {
			t.Errorf("%q: got %s, want /%s/", links, said, want)
		}
	}
}

func FuzzLinks(f *testing.F) {
	var seeds []string
	for links := range linkCases {
		seeds = append(seeds, tabbed(links)+segmentsFor(links))
	}
	fuzzFrom(f, seeds...)
}
