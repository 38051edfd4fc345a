package listfile

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
)

// delimiters are what may separate the cells of a line, the likeliest first.
const delimiters = "\t;,|"

// split cuts a line at a delimiter as a spreadsheet would.
func split(line string, delimiter rune) (found []string) {
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes = delimiter, true
		found, _ = reader.Read() // A line that is no CSV is split plainly.
	}
	if found == nil {
		found = strings.Split(line, string(delimiter))
	}
	for i := range found {
		found[i] = trim(found[i])
	}
	return found
}

// cells is split without the empty cells at either end.
func cells(line string, delimiter rune) []string {
	found := split(line, delimiter)
	for len(found) > 0 && found[len(found)-1] == "" {
		found = found[:len(found)-1]
	}
	for len(found) > 0 && found[0] == "" {
		found = found[1:]
	}
	return found
}

// isFiller reports whether a line is a spreadsheet's empty row, or its hint of the
// delimiter.
func isFiller(line string) bool {
	return strings.Trim(line, delimiters+`" `) == "" || strings.HasPrefix(line, "sep=") && len(line) <= len("sep=,")
}

// titleLines is how far down a header is sought.
const titleLines = 20

// A header says which cell of each later line holds what.
type header struct {
	// line is its number, or 0 if the list has none.
	line      int
	delimiter rune
	// places has a cell's index for each column, or -1.
	places []int
}

// findHeader looks among the first lines for one whose cells match the patterns of
// columns, of which the first so many are required. What stands above it is a title.
func (l *List) findHeader(required int, columns ...*regexp.Regexp) header {
	for number, line := range l.rawLines() {
		if number > titleLines {
			break
		}
		for _, delimiter := range delimiters {
			h, found := header{line: number, delimiter: delimiter}, split(strings.TrimPrefix(line, "#"), delimiter)
			for _, column := range columns {
				h.places = append(h.places, slices.IndexFunc(found, column.MatchString))
			}
			if !slices.Contains(h.places[:required], -1) {
				return h
			}
		}
	}
	return header{}
}

// pick returns the cells of the header's columns, "" for one that is missing.
func (h header) pick(line string) []string {
	found, picked := split(line, h.delimiter), make([]string, len(h.places))
	for i, place := range h.places {
		if place >= 0 && place < len(found) {
			picked[i] = found[place]
		}
	}
	return picked
}

// skipsTitle reports whether a line that could not be read is the header or above it.
func (l *List) skipsTitle(h header, number int, line string) bool {
	if number < h.line {
		l.warnf(number, "skipped %.40q, above the header", line)
	}
	return number <= h.line
}
