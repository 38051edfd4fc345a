package listfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// Bin is a row of a histogram: so many k-mers occur so many times each.
type Bin struct{ Multiplicity, Kmers int }

var (
	// decoration matches what FastK's Histex, and our own JSON, put around the two numbers.
	decoration = lazy.Regexp(`^[<>]=|\S+%|"\w+":|[\[\]{}]|:`)
	// groupedNumber matches a number with marks between its thousands.
	groupedNumber = lazy.Regexp(`^\d{1,3}(?:[,.'’ \x{a0}\x{202f}]\d{3})+$`)
	kInTitle      = lazy.Regexp(`\b(\d{1,4})-mers\b`)
)

// Histogram reads the list as rows of a multiplicity and a number of k-mers, in any order, under any
// title. k is what the title says of it, or 0.
func (l *List) Histogram() (bins []Bin, k int, err error) {
	lineOf := map[int]int{}
	for number, line := range l.Lines() {
		if strings.HasPrefix(line, "#") && strings.Contains(line, "shard") {
			return nil, 0, l.Errorf(number, `this is one shard of a histogram; join them with "sufseq kmers --merge"`)
		}
		cells := histogramCells(line)
		if len(cells) == 0 || line[0] == '#' {
			continue
		}
		multiplicity, isRow := parseCount(cells[0])
		if !isRow && len(lineOf) == 0 && number <= titleLines {
			if found := kInTitle().FindStringSubmatch(line); found != nil {
				k, _ = strconv.Atoi(found[1]) // It is four digits at most.
			}
			continue
		}
		kmers, isCount := parseCount(cells[len(cells)-1])
		if !isRow || !isCount || len(cells) != 2 {
			return nil, 0, l.Errorf(number, "%.40q is not a multiplicity and a number of k-mers", line)
		}
		if earlier, isRepeated := lineOf[multiplicity]; isRepeated {
			return nil, 0, l.Errorf(number, "multiplicity %d is on line %d too; are the columns swapped, or two histograms joined?", multiplicity, earlier)
		}
		lineOf[multiplicity] = number
		if multiplicity > 0 && kmers > 0 {
			bins = append(bins, Bin{Multiplicity: multiplicity, Kmers: kmers})
		}
	}
	if len(lineOf) == 0 {
		return nil, 0, l.Errorf(0, "the file holds no histogram: no line is a multiplicity and a number of k-mers")
	}
	slices.SortFunc(bins, func(a, b Bin) int { return cmp.Compare(a.Multiplicity, b.Multiplicity) })
	return bins, k, nil
}

// histogramCells cuts a line at the first kind of delimiter that it has. A comma comes last, since
// it may also mark thousands.
func histogramCells(line string) []string {
	if isFiller(line) {
		return nil
	}
	line = trim(decoration().ReplaceAllString(line, " "))
	if i := strings.IndexAny(line, "\t;|"); i >= 0 {
		return slices.DeleteFunc(split(line, rune(line[i])), func(cell string) bool { return cell == "" })
	}
	if words := strings.FieldsFunc(line, charset.IsSpace); len(words) > 1 && !strings.ContainsAny(line, `"`) && !strings.Contains(words[0]+words[1][:1], ",") {
		return words
	}
	return cells(line, ',')
}

// parseCount also takes a number as a spreadsheet or R may have spelled it. Rounding does a fit no harm.
func parseCount(cell string) (count int, isCount bool) {
	cell = strings.Trim(cell, `"'`)
	if groupedNumber().MatchString(cell) {
		cell = strings.Join(strings.FieldsFunc(cell, func(r rune) bool { return r < '0' || r > '9' }), "")
	}
	const most = 1 << 53
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return int(value), err == nil && value >= 0 && value <= most && value == math.Trunc(value)
}
