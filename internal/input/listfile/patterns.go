package listfile

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/load"
	"github.com/sufseq/sufseq/saindex"
)

// Patterns is a list of patterns, and what to call each in the output.
type Patterns struct {
	Names, Letters []string
}

// Add appends a pattern.
func (p *Patterns) Add(name, letters string) {
	p.Names, p.Letters = append(p.Names, name), append(p.Letters, letters)
}

// AddPatterns reads the list as FASTA or FASTQ, or as lines that each hold a
// pattern, or a name and a pattern.
func (l *List) AddPatterns(ctx context.Context, to *Patterns) error {
	before := len(to.Names)
	to.Names, to.Letters = slices.Grow(to.Names, l.lines), slices.Grow(to.Letters, l.lines)
	read := l.addLines
	for number, line := range l.Lines() {
		const titleLines = 20
		if line[0] == '>' || line[0] == '@' {
			read = func(to *Patterns) error { return l.addRecords(ctx, to) }
		}
		if number > titleLines {
			break
		}
	}
	if err := read(to); err != nil {
		return err
	}
	if len(to.Names) == before {
		l.warnf(0, "the file holds no pattern")
	}
	return nil
}

func (l *List) addRecords(ctx context.Context, to *Patterns) error {
	r := fasta.NewReader(strings.NewReader(l.content), l.file)
	r.Warn = l.Warn
	var name string
	var letters []byte
	line := 0
	finish := func() error {
		if line == 0 {
			return nil
		}
		if err := saindex.CheckPattern(string(letters)); err != nil {
			return l.Errorf(line, "record %q: %w", name, err)
		}
		to.Add(name, string(letters))
		return nil
	}
	err := load.Each(ctx, r, func() error {
		err := finish()
		name, line, letters = r.Name(), r.Line(), letters[:0]
		return err
	}, func(more []byte) error {
		letters = append(letters, more...)
		return nil
	})
	if err != nil {
		return err
	}
	return finish()
}

// The names of columns. None of the first is a pattern.
var (
	patternColumn = regexp.MustCompile(`(?i)^((primer|probe|oligo)[ _])?(pattern|seq|sequence|motif|k-?mer)s?( ?\(.*\))?$`)
	nameColumn    = regexp.MustCompile(`(?i)^((primer|probe|oligo)[ _]?)?(name|id|primer|probe|oligo)$`)
)

func (l *List) addLines(to *Patterns) error {
	h := l.findHeader(1, patternColumn, nameColumn)
	for number, raw := range l.rawLines() {
		line := trim(raw)
		if h.line == 0 && saindex.CheckPattern(line) == nil {
			to.Add(line, line)
			continue
		}
		if line[0] == '#' || isFiller(line) || line[0] == ';' && h.delimiter != ';' {
			continue
		}
		found, err := patternCells(h, number, raw)
		var name, letters string
		if err == nil {
			name, letters, err = parsePattern(found[1], found[0])
		}
		if err == nil {
			to.Add(name, letters)
		} else if !l.skipsTitle(h, number, line) {
			return l.Errorf(number, "%w", err)
		}
	}
	return nil
}

// patternCells returns a line's pattern and its name, which may be "".
func patternCells(h header, number int, line string) ([]string, error) {
	if h.line > 0 && number > h.line {
		return h.pick(line), nil
	}
	var found []string
	for _, delimiter := range "\t;," {
		found = cells(line, delimiter)
		if strings.ContainsRune(trim(line), delimiter) {
			break
		}
	}
	if len(found) == 0 || len(found) > 2 {
		return nil, errors.New(`a line holds a pattern, or a name and a pattern; with more columns, a header must call one "sequence"`)
	}
	slices.Reverse(found)
	return append(found, ""), nil
}

// ends matches the marks with which primers are written down.
var ends = regexp.MustCompile(`^5['’′]-?|-?3['’′]$`)

// wordsOf splits a pattern at its spaces, and drops the marks at its ends.
func wordsOf(text string) []string {
	return strings.FieldsFunc(ends.ReplaceAllString(text, ""), charset.IsSpace)
}

// Bare returns a pattern that was pasted from an order form without its marks and spaces,
// and any other text as it is.
func Bare(text string) string {
	words := wordsOf(text)
	if ends.MatchString(text) || isInTriplets(words) {
		return strings.Join(words, "")
	}
	return text
}

// parsePattern reads a cell that may hold spaces, and the name that is missing.
func parsePattern(name, cell string) (_, letters string, err error) {
	if saindex.CheckPattern(cell) == nil {
		return cmp.Or(name, cell), cell, nil
	}
	words := wordsOf(cell)
	switch {
	case name != "":
	case len(words) == 2 && saindex.CheckPattern(words[0]) != nil:
		name, words = words[0], words[1:]
	case len(words) > 1 && !isInTriplets(words) && saindex.CheckPattern(strings.Join(words, "")) == nil:
		return "", "", errors.New("spaces leave open whether this is one pattern or has a name; put a tab after a name")
	}
	letters = strings.Join(words, "")
	return cmp.Or(name, letters), letters, saindex.CheckPattern(letters)
}

// isInTriplets reports whether words are a pattern as order forms print it.
func isInTriplets(words []string) bool {
	return len(words) > 2 && !slices.ContainsFunc(words, func(word string) bool { return len(word) > 3 })
}
