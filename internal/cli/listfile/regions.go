package listfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// Region is a row of BED: the positions [Start, End) of the record Name, from 0.
type Region struct {
	Name       string
	Start, End int
	// Line is the row's number in the file, for List.Errorf.
	Line int
}

// bedColumns are those that a row must have.
const bedColumns = 3

var (
	// browserLine matches the settings for a genome browser that may stand among the rows.
	browserLine = lazy.Regexp(`^"?(track|browser)(\s|"|$)`)
	// otherHeader matches the first lines of the formats that are mistaken for BED.
	otherHeader = lazy.Regexp(`^"?(?:##(gff)-version|##fileformat=VCF|#CHROM\WPOS\WID\WREF)`)
	allele      = lazy.Regexp(`^[ACGTNacgtn]+$`)
)

// Regions reads the list as BED, in the order of its rows. Columns after the third are ignored.
func (l *List) Regions() ([]Region, error) {
	var regions []Region
	hasHeader := false
	for number, line := range l.Lines() {
		found := regionCells(line)
		if name := otherFormat(line, found); name != "" {
			return nil, l.Errorf(number, "this is %s, not BED; write a name, a start from 0 and an end on each line", name)
		}
		if line[0] == '#' || strings.HasPrefix(line, `"#`) || isFiller(line) {
			continue
		}
		region, err := parseRegion(found)
		switch {
		case err == nil:
			region.Line = number
			regions = append(regions, region)
		case browserLine().MatchString(line):
		case len(regions) == 0 && !hasHeader && isRegionHeader(found):
			hasHeader = true
		default:
			return nil, l.Errorf(number, "%w", err)
		}
	}
	if len(regions) == 0 {
		l.warnf(0, "the file holds no region")
	}
	return regions, nil
}

// regionCells tries tabs and spaces first, since a name or a later column may hold a comma.
func regionCells(line string) []string {
	if tabbed := split(line, '\t'); len(tabbed) >= bedColumns {
		return tabbed
	}
	words := strings.FieldsFunc(line, charset.IsSpace)
	for i := range words {
		words[i] = strings.Trim(words[i], `"`)
	}
	if len(words) >= bedColumns && isNumber(words[1]) && !strings.HasSuffix(words[0], ",") {
		return words
	}
	for _, delimiter := range delimiters[1:] {
		if found := split(line, delimiter); len(found) >= bedColumns {
			return found
		}
	}
	return words
}

// otherFormat returns "GFF" or "VCF" for a line of those, whose positions count from 1, and else "".
func otherFormat(line string, found []string) string {
	const leastColumns = 8
	if header := otherHeader().FindStringSubmatch(line); header != nil {
		if header[1] != "" {
			return "GFF"
		}
		return "VCF"
	}
	switch {
	case line[0] == '#' || len(found) < leastColumns:
	case !isPosition(found[2]) && isPosition(found[3]) && isPosition(found[4]):
		return "GFF"
	case isPosition(found[1]) && !isPosition(found[2]) && allele().MatchString(found[3]):
		return "VCF"
	}
	return ""
}

func isPosition(cell string) bool {
	_, err := parseWhole(cell)
	return err == nil
}

var (
	startTitle = lazy.Regexp(`(?i)start|begin|from|left|^V2$`)
	endTitle   = lazy.Regexp(`(?i)end|stop|to|right|^V3$`)
)

// isRegionHeader asks for titles that it knows, or a faulty first row would be lost without a word.
func isRegionHeader(found []string) bool {
	return len(found) >= bedColumns && startTitle().MatchString(found[1]) && endTitle().MatchString(found[2])
}

func parseRegion(found []string) (Region, error) {
	if len(found) < bedColumns {
		return Region{}, fmt.Errorf("found %d of the 3 columns of BED: a name, a start and an end", len(found))
	}
	if found[0] == "" {
		return Region{}, errors.New("the record's name is empty")
	}
	if magnitude, isNegative := strings.CutPrefix(found[1], "-"); isNegative && isPosition(magnitude) {
		return Region{}, fmt.Errorf("the start %s is negative; positions count from 0", found[1])
	}
	start, err := parseWhole(found[1])
	if err != nil {
		return Region{}, err
	}
	end, err := parseWhole(found[2])
	if err != nil {
		return Region{}, err
	}
	if end < start {
		return Region{}, fmt.Errorf("the end %d is before the start %d; BED has the lower one first, on either strand", end, start)
	}
	return Region{Name: found[0], Start: start, End: end}, nil
}
