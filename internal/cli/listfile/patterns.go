package listfile

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/job/lazy"
	"github.com/sufseq/sufseq/internal/load"
)

// Patterns is a list of patterns, and what to call each in the output.
type Patterns struct {
	Names, Letters []string
	// origins, unless it is nil, has one for each.
	origins []origin
}

func (p *Patterns) add(name, letters string, o origin) {
	p.Names, p.Letters = append(p.Names, name), append(p.Letters, letters)
	if p.origins != nil {
		p.origins = append(p.origins, o)
	}
}

// AddPatterns reads the list as FASTA or FASTQ, or as a table whose rows hold
// patterns and their names.
func (l *List) AddPatterns(ctx context.Context, to *Patterns) error {
	before := len(to.Names)
	to.Names, to.Letters = slices.Grow(to.Names, l.lines), slices.Grow(to.Letters, l.lines)
	read := l.addLines
	for number, line := range l.Lines() {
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
	r := fasta.NewReader(strings.NewReader(l.plainRecords()), l.file)
	r.Warn = l.Warn
	first := len(to.Names)
	var name string
	var descriptions []string
	var letters []byte
	line := 0
	finish := func() error {
		if line == 0 {
			return nil
		}
		if err := iupac.CheckPattern(string(letters)); err != nil {
			return l.Errorf(line, "record %q: %w", name, err)
		}
		to.add(name, string(letters), origin{line: line})
		return nil
	}
	err := load.Each(ctx, r, func() error {
		err := finish()
		name, line, letters = r.Name(), r.Line(), letters[:0]
		descriptions = append(descriptions, r.Description())
		return err
	}, func(more []byte) error {
		letters = append(letters, more...)
		return nil
	})
	if err == nil {
		err = finish()
	}
	if err == nil {
		tellApart(to.Names[first:], to.Letters[first:], descriptions)
		for i := range to.origins {
			to.origins[i].name = to.Names[i]
		}
	}
	return err
}

// plainRecords returns FASTA without the marks of an order form, line for line.
func (l *List) plainRecords() string {
	if !strings.HasPrefix(trim(l.content), ">") {
		return l.content
	}
	return sequenceLine().ReplaceAllStringFunc(l.content, func(line string) string {
		if letters, err := lettersOf(strings.Join(wordsOf(trim(line)), "")); err == nil {
			return letters
		}
		return line
	})
}

// sequenceLine matches a line that has marks or inosine, and is no header.
var sequenceLine = lazy.Regexp(`(?m)^[^>;\r\n]*[Ii*/'’′][^>;\r\n]*`)

// tellApart adds their descriptions to the names that stand for different patterns, and failing
// that a number.
func tellApart(names, letters, descriptions []string) {
	for _, suffix := range []func(i int) string{
		func(i int) string { return strings.Join(strings.Fields(descriptions[i]), " ") },
		func(i int) string { return "#" + strconv.Itoa(i+1) },
	} {
		lettersOf, isShared := map[string]string{}, map[string]bool{}
		for i, name := range names {
			if earlier, isSeen := lettersOf[name]; isSeen && earlier != letters[i] {
				isShared[name] = true
			}
			lettersOf[name] = letters[i]
		}
		for i, name := range names {
			if isShared[name] {
				names[i] = strings.TrimSpace(name + " " + suffix(i))
			}
		}
	}
}

func (p *Patterns) addCell(name, cell string, o origin) error {
	name, letters, err := parsePattern(name, cell)
	if err != nil {
		return err
	}
	if o.name == "" && name != letters {
		o.name = name
	}
	p.add(name, letters, o)
	return nil
}

func (l *List) addLines(to *Patterns) error {
	t := l.findTable()
	for number, raw := range l.rawLines() {
		line := trim(raw)
		if t.line == 0 && iupac.CheckPattern(line) == nil {
			to.add(line, line, origin{line: number})
			continue
		}
		if t.isComment(line) || number == t.line {
			continue
		}
		reader, cells := &t, t.cells(raw)
		if number < t.line {
			reader = new(table)
			cells = reader.cells(raw)
		}
		if words := strings.Fields(line); isSchemeRow(words) && !isSchemeRow(cells) {
			cells = words
		}
		if err := reader.addRow(to, number, cells); err != nil && !l.skipsTitle(t.header, number, line) {
			return l.Errorf(number, "%w", err)
		}
	}
	return nil
}
