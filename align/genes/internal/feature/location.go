package feature

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// A location is one of INSDC's feature table, such as complement(join(<1..20,40..90)).
type location struct {
	// on is the sequence whose feature it is.
	on           *Sequence
	isIncomplete bool
}

// deepestNesting is far more than any real location has.
const deepestNesting = 16

// parse returns the parts in the order in which they are read.
func (l *location) parse(text string, depth int) (parts []Part, err error) {
	operator, inner, isNested := strings.Cut(text, "(")
	inner, isClosed := strings.CutSuffix(inner, ")")
	switch {
	case !isNested || !slices.Contains([]string{"complement", "join", "order"}, operator):
		return l.parseRange(text)
	case !isClosed || depth > deepestNesting:
		return nil, errors.New("its brackets do not match")
	}
	l.isIncomplete = l.isIncomplete || operator == "order"
	for _, operand := range splitOperands(inner) {
		more, err := l.parse(operand, depth+1)
		if err != nil {
			return nil, err
		}
		parts = append(parts, more...)
	}
	if operator == "complement" {
		slices.Reverse(parts)
		for i := range parts {
			parts[i].Reverse = !parts[i].Reverse
		}
	}
	return parts, nil
}

// splitOperands splits at the commas that lie in no brackets.
func splitOperands(text string) (operands []string) {
	depth, from := 0, 0
	for i, letter := range text {
		switch {
		case letter == '(':
			depth++
		case letter == ')':
			depth--
		case letter == ',' && depth == 0:
			operands, from = append(operands, text[from:i]), i+1
		}
	}
	return append(operands, text[from:])
}

var (
	// vagueRange matches the retired forms, such as (5.9)..20 and one-of(5,9)..20, and a site between two bases.
	vagueRange = lazy.Regexp(`^(?:one-of|[\d<>().,^])*\d\)?$`)
	digits     = lazy.Regexp(`\d+`)
)

func (l *location) parseRange(text string) ([]Part, error) {
	if record, own, isNamed := strings.Cut(text, ":"); isNamed && (record == l.on.Name || record == l.on.Alias) {
		text = own
	} else if isNamed || strings.HasPrefix(text, "gap(") {
		l.isIncomplete = true
		return nil, nil
	}
	low, high, isRange := strings.Cut(text, "..")
	if !isRange {
		high = low
	}
	first, firstErr := parsePosition(strings.TrimLeft(low, "<>"))
	last, lastErr := parsePosition(strings.TrimLeft(high, "<>"))
	if (firstErr != nil || lastErr != nil) && vagueRange().MatchString(text) {
		l.isIncomplete = true
		numbers := digits().FindAllString(text, -1)
		first, firstErr = parsePosition(numbers[0])
		last, lastErr = parsePosition(numbers[len(numbers)-1])
	}
	if last < first && l.on.IsCircular {
		last += l.on.Last
	}
	if firstErr != nil || lastErr != nil || last < first {
		return nil, fmt.Errorf("%.40q is no range of positions", text)
	}
	return []Part{{Start: first - 1, End: last, OpenLow: strings.HasPrefix(low, "<"), OpenHigh: strings.HasPrefix(high, ">")}}, nil
}

// parsePosition reads one that counts from 1.
func parsePosition(text string) (int, error) {
	position, err := strconv.Atoi(text)
	if err != nil || position < 1 || position > dna.MaxPositions {
		return 0, fmt.Errorf("%.40q is no position, counted from 1", text)
	}
	return position, nil
}

var exceptionText = lazy.Regexp(`\(pos:(.+?),aa:(\w+)\)`)

// addExceptions reads those of a value such as (pos:213..215,aa:Sec).
func (f *Feature) addExceptions(value string, on *Sequence) error {
	found := exceptionText().FindAllStringSubmatch(strings.ReplaceAll(value, " ", ""), -1)
	if found == nil {
		return fmt.Errorf("transl_except is %.40q, and should be as in (pos:213..215,aa:Sec)", value)
	}
	for _, match := range found {
		parts, err := (&location{on: on}).parse(match[1], 0)
		switch {
		case err != nil:
			return fmt.Errorf("in transl_except, %w", err)
		case len(parts) == 0:
		case parts[0].Reverse:
			f.Exceptions = append(f.Exceptions, Exception{parts[0].End - 1, match[2]})
		default:
			f.Exceptions = append(f.Exceptions, Exception{parts[0].Start, match[2]})
		}
	}
	return nil
}

// qualify takes in a qualifier of a flat file, or an attribute of GFF3, that both know by one name.
func (f *Feature) qualify(name, value string, on *Sequence) (err error) {
	switch name {
	case "gene":
		f.Gene = value
	case "locus_tag":
		f.LocusTag = value
	case "product":
		f.Product = value
	case "protein_id":
		f.ID = value
	case "pseudo", "pseudogene":
		f.IsPseudo = !strings.EqualFold(value, "false")
	case "trans_splicing":
		f.IsTransSpliced = true
	case "exception":
		f.IsTransSpliced = f.IsTransSpliced || strings.Contains(value, "trans-splicing")
	case "translation":
		f.Translation = strings.ReplaceAll(value, " ", "")
	case "transl_except":
		return f.addExceptions(value, on)
	case "transl_table":
		if f.Code, err = strconv.Atoi(value); err != nil {
			return fmt.Errorf("transl_table is %.20q, and should be a number", value)
		}
	}
	return nil
}
