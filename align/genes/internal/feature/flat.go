package feature

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/entry"
)

// A dialect is how GenBank or EMBL frames the feature table that both share.
type dialect struct {
	// opening starts an entry. The table's lines follow one that starts with heading, and start with margin.
	name, opening, heading, margin string
	note                           func(e *entry.Entry, line []byte)
}

var (
	genBank = dialect{"GenBank", "LOCUS", "FEATURES", "", (*entry.Entry).NoteGenBank}
	embl    = dialect{"EMBL", "ID   ", "FT", "FT", (*entry.Entry).NoteEMBL}
)

type flatParser struct {
	*source
	dialect
	sequences []*Sequence
	entry     entry.Entry
	isInTable bool

	// feature is nil in one that is passed over. text is its location or its latest qualifier so far,
	// which starts on textLine.
	feature  *Feature
	text     []byte
	textLine int
}

func (p *flatParser) current() *Sequence { return p.sequences[len(p.sequences)-1] }

func (p *flatParser) take(line []byte) error {
	if !p.isInTable && bytes.HasPrefix(line, []byte(p.heading)) {
		p.isInTable = true
		if p.margin == "" {
			return nil
		}
	}
	row, hasMargin := bytes.CutPrefix(line, []byte(p.margin))
	isIndented := len(row) == 0 || row[0] == ' ' || row[0] == '\t'
	switch {
	case hasMargin && isIndented && p.isInTable:
		return p.takeRow(row)
	case line[0] == ' ':
		return nil
	case bytes.HasPrefix(line, []byte(p.opening)):
		p.entry, p.sequences = entry.Entry{}, append(p.sequences, &Sequence{Line: p.line})
	}
	if len(p.sequences) == 0 {
		return p.fault("a %s entry should start here with %q", p.name, p.opening)
	}
	err := p.endFeature()
	p.isInTable = false
	p.note(&p.entry, line)
	s := p.current()
	s.Name, s.Alias, s.Last = charset.ToUTF8([]byte(p.entry.Name())), p.entry.Locus, p.entry.Length
	s.IsCircular = slices.ContainsFunc(p.entry.Traits, func(word string) bool { return strings.EqualFold(word, "circular") })
	return err
}

// takeRow takes a line of the table. A key is indented by 5 columns, and all else by 21.
func (p *flatParser) takeRow(row []byte) error {
	const mostBeforeKey, tabWidth = 12, 8
	text := bytes.TrimLeft(row, " \t")
	indent := row[:len(row)-len(text)]
	switch {
	case len(text) == 0:
		return nil
	case len(indent)+(tabWidth-1)*bytes.Count(indent, []byte("\t")) <= mostBeforeKey:
		return p.beginFeature(text)
	case p.feature == nil:
		return nil
	case text[0] == '/' && bytes.Count(p.text, []byte(`"`))%2 == 0:
		err := p.endText()
		p.text, p.textLine = append(p.text, text...), p.line
		return err
	case len(p.text) > longestLine:
		return p.faultAt(p.textLine, "the text is longer than the limit of %d MiB", longestLine>>20)
	}
	// Long names are wrapped after a hyphen, as well as at a space.
	if !bytes.HasSuffix(p.text, []byte("-")) {
		p.text = append(p.text, ' ')
	}
	p.text = append(p.text, text...)
	return nil
}

func (p *flatParser) beginFeature(text []byte) error {
	if err := p.endFeature(); err != nil {
		return err
	}
	key := charset.FirstWord(text)
	if kind := kindOf(key); kind != 0 {
		p.feature, p.textLine = &Feature{Kind: kind, Key: key, Line: p.line}, p.line
		p.text = append(p.text, text[min(len(key), len(text)):]...)
	}
	return nil
}

func (p *flatParser) endFeature() error {
	f := p.feature
	if f == nil {
		return nil
	}
	if err := p.endText(); err != nil {
		return err
	}
	p.feature = nil
	if len(f.Parts) == 0 {
		return nil // All of it lies in other records.
	}
	p.current().Features = append(p.current().Features, f)
	return p.keep(len(f.Gene) + len(f.LocusTag) + len(f.Product) + len(f.Translation) + bytesPerPart*len(f.Parts))
}

// bytesPerPart is a Part, and what is made of it later.
const bytesPerPart = 64

// endText takes in the location, which is a feature's first text, or a qualifier.
func (p *flatParser) endText() (err error) {
	f, text := p.feature, charset.ToUTF8(p.text)
	p.text = p.text[:0]
	if p.textLine == f.Line {
		l := location{on: p.current()}
		if f.Parts, err = l.parse(strings.Join(strings.Fields(text), ""), 0); err != nil {
			return p.faultAt(f.Line, "the location of this %s cannot be read: %w", f.Key, err)
		}
		f.IsIncomplete = l.isIncomplete
		return nil
	}
	name, value, _ := strings.Cut(text[1:], "=")
	value = strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(value, `"`), `"`), `""`, `"`)
	if name == "codon_start" && len(f.Parts) > 0 {
		if f.Parts[0].Phase = slices.Index([]string{"1", "2", "3"}, value); f.Parts[0].Phase < 0 {
			return p.faultAt(p.textLine, "codon_start is %.20q, and should be 1, 2 or 3", value)
		}
	}
	if err := f.qualify(name, value, p.current()); err != nil {
		return p.faultAt(p.textLine, "%w", err)
	}
	return nil
}

func (p *flatParser) finish() ([]*Sequence, error) {
	if p.isInTable {
		return nil, p.fault("truncated %s file: it ends within the features of %q", p.name, p.current().Name)
	}
	return p.sequences, nil
}
