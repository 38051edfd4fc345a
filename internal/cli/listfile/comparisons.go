package listfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// Catalog is the names and lengths of the records that a list may speak of.
type Catalog interface {
	Records() int
	Name(record int) string
	Len(record int) int
}

// Place is a position in a record of a Catalog. Both count from 0.
type Place struct{ Record, Start int }

// Comparison is two suffixes to compare, cut to Length unless that is negative.
type Comparison struct {
	A, B   Place
	Length int
}

// Comparisons reads lines of "seq1 start1 seq2 start2 [length]", of places in catalog.
func (l *List) Comparisons(catalog Catalog) ([]Comparison, error) {
	records := make(map[string]int, catalog.Records())
	for record := range catalog.Records() {
		records[catalog.Name(record)] = record
	}
	column := func(name string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(` + name + `)$`) }
	h := l.findHeader(4, column(`(seq|chrom|chr)[ _]?1`), column(`(start|pos)[ _]?1`), column(`(seq|chrom|chr)[ _]?2`), column(`(start|pos)[ _]?2`), column(`length|len`))
	var comparisons []Comparison
	for number, raw := range l.rawLines() {
		line := trim(raw)
		found := comparisonCells(line)
		if h.line > 0 && number > h.line {
			found = h.pick(raw)
		}
		comparison, err := parseComparison(found, catalog, records)
		switch {
		case err == nil:
			comparisons = append(comparisons, comparison)
		case line[0] == '#' || isFiller(line) || l.skipsTitle(h, number, line):
		case len(comparisons) == 0 && h.line == 0 && l.isHeading(number, found, records):
			l.warnf(number, "skipped %.40q, above the first pair", line)
		default:
			return nil, l.Errorf(number, "%w", err)
		}
	}
	if len(comparisons) == 0 {
		l.warnf(0, "the file holds no pair")
	}
	return comparisons, nil
}

// comparisonCells tries tabs and spaces first, since a name may hold a comma.
func comparisonCells(line string) []string {
	tabbed := cells(line, '\t')
	if len(tabbed) >= 4 {
		return tabbed
	}
	words := strings.FieldsFunc(line, charset.IsSpace)
	if len(words) >= 4 && isNumber(words[1]) {
		return words
	}
	for _, delimiter := range delimiters[1:] {
		if found := cells(line, delimiter); len(found) >= 4 {
			return found
		}
	}
	return words
}

func isNumber(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789+-.,") == "" }

// isHeading reports whether a line is a title, or a header in other words than ours: it
// names no record, has no number where a start belongs, and is soon followed by a line
// that has.
func (l *List) isHeading(number int, found []string, records map[string]int) bool {
	hasStart := func(found []string) bool { return len(found) >= 2 && isNumber(found[1]) }
	isRecord := func(cell string) bool {
		_, ok := records[cell]
		return ok
	}
	const titleLines = 5
	if number > titleLines || hasStart(found) || slices.ContainsFunc(found, isRecord) {
		return false
	}
	for later, line := range l.Lines() {
		if later > number && hasStart(comparisonCells(line)) {
			return true
		}
	}
	return false
}

func parseComparison(found []string, catalog Catalog, records map[string]int) (comparison Comparison, err error) {
	if len(found) != 4 && len(found) != 5 {
		return comparison, fmt.Errorf("found %d columns; a line holds seq1, start1, seq2, start2 and perhaps a length", len(found))
	}
	var places [2]Place
	for i := range places {
		name := found[2*i]
		record, ok := records[name]
		if !ok {
			return comparison, fmt.Errorf("there is no record %q", name)
		}
		start, err := parseWhole(found[2*i+1])
		if err != nil {
			return comparison, err
		}
		if start >= catalog.Len(record) {
			return comparison, fmt.Errorf("position %d is outside record %q, which has %d bases; positions count from 0", start, name, catalog.Len(record))
		}
		places[i] = Place{Record: record, Start: start}
	}
	comparison = Comparison{places[0], places[1], -1}
	if len(found) == 5 && found[4] != "" {
		comparison.Length, err = parseWhole(found[4])
	}
	return comparison, err
}

// exponent matches the 1e+05 that R and spreadsheets write for a whole number.
var exponent = lazy.Regexp(`^\d(?:\.(\d+))?[eE]\+?(\d\d?)$`)

// parseWhole also takes the ".0" that a data frame adds to a column with gaps, and an
// exponent, unless digits may have been rounded away as in 1.23E+07.
func parseWhole(cell string) (int, error) {
	if n, err := strconv.Atoi(strings.TrimSuffix(cell, ".0")); err == nil && n >= 0 {
		return n, nil
	}
	if parts := exponent().FindStringSubmatch(cell); parts != nil {
		value, _ := strconv.ParseFloat(cell, 64) // The pattern admits only numbers.
		if power, _ := strconv.Atoi(parts[2]); (parts[1] == "" || len(parts[1]) >= power) && value == math.Trunc(value) && value < 1e15 {
			return int(value), nil
		}
	}
	return 0, fmt.Errorf("%q is no position or length; write a whole number from 0 up, in plain digits", cell)
}
