package feature

import (
	"bytes"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
)

// The columns of GFF3.
const (
	seqColumn = iota
	_
	typeColumn
	startColumn
	endColumn
	_
	strandColumn
	phaseColumn
	attributesColumn
)

// A row is a line of GFF3, as a feature of one part.
type row struct {
	Feature
	on *Sequence
	// id, name and parents are the attributes of those names.
	id, name string
	parents  []string
}

type gffParser struct {
	*source
	sequences []*Sequence
	byName    map[string]*Sequence
	rows      []*row
}

func newGFFParser(s *source) *gffParser { return &gffParser{source: s, byName: map[string]*Sequence{}} }

func isGFFRow(line string) bool {
	cells := strings.Split(line, "\t")
	if len(cells) <= phaseColumn {
		return false
	}
	_, err := strconv.Atoi(cells[startColumn])
	return err == nil && len(cells[strandColumn]) == 1
}

func (p *gffParser) take(line []byte) error {
	text := charset.ToUTF8(line)
	switch bare := strings.TrimLeft(text, `" `); {
	case bytes.HasPrefix(line, []byte("##FASTA")), line[0] == '>':
		return io.EOF
	case strings.HasPrefix(bare, "##sequence-region"):
		p.takeRegion(strings.Fields(strings.TrimSuffix(bare, `"`)))
		return nil
	case strings.HasPrefix(bare, "#"):
		return nil
	}
	cells := strings.SplitN(text, "\t", attributesColumn+1)
	if len(cells) <= phaseColumn {
		return p.fault("GFF3 has 9 columns between tabs, and this line has %d; is the file truncated, or saved with spaces or commas?", len(cells))
	}
	for i, cell := range cells {
		cells[i] = unquoted(strings.TrimSpace(cell))
	}
	return p.takeRow(append(cells, ""))
}

// unquoted takes off the quotes that a spreadsheet puts around a cell.
func unquoted(cell string) string {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}

func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return charset.ToUTF8([]byte(plain))
	}
	return text
}

func (p *gffParser) sequence(name string) *Sequence {
	name = unescaped(name)
	if p.byName[name] == nil {
		p.byName[name] = &Sequence{Name: name, Line: p.line}
		p.sequences = append(p.sequences, p.byName[name])
	}
	return p.byName[name]
}

// takeRegion reads "##sequence-region name first last", and passes over any other form.
func (p *gffParser) takeRegion(words []string) {
	if len(words) != 4 {
		return
	}
	first, firstErr := strconv.Atoi(words[2])
	last, lastErr := parsePosition(words[3])
	if firstErr == nil && lastErr == nil && first <= last {
		s := p.sequence(words[1])
		s.First, s.Last = max(first-1, 0), last
	}
}

func (p *gffParser) takeRow(cells []string) (err error) {
	key, attributes := cells[typeColumn], cells[attributesColumn]
	r := &row{Feature: Feature{Kind: kindOf(key), Key: key, Line: p.line, IsUnordered: true}, on: p.sequence(cells[seqColumn])}
	if r.Kind == 0 && !isTranscript(key) && key != "exon" {
		r.on.IsCircular = r.on.IsCircular || strings.Contains(strings.ToLower(attributes), "is_circular=true")
		return nil
	}
	if strings.Contains(attributes, `_id "`) && !strings.Contains(attributes, "ID=") {
		return p.fault("this is GTF, whose coding sequences lack their stop codons; give GFF3, GenBank or EMBL")
	}
	part, err := p.partOf(cells, r.Kind)
	if err != nil {
		return err
	}
	r.Parts, r.IsPseudo = []Part{part}, strings.HasPrefix(key, "pseudo")
	for attribute := range strings.SplitSeq(attributes, ";") {
		name, value, _ := strings.Cut(strings.TrimSpace(attribute), "=")
		if err := r.takeAttribute(name, value); err != nil {
			return p.fault("%w", err)
		}
	}
	p.rows = append(p.rows, r)
	return p.keep(len(attributes))
}

func (p *gffParser) partOf(cells []string, kind Kind) (Part, error) {
	first, err := parsePosition(cells[startColumn])
	if err != nil {
		return Part{}, p.fault("the start %w", err)
	}
	last, err := parsePosition(cells[endColumn])
	strand, phase := cells[strandColumn], slices.Index([]string{".", "0", "1", "2"}, cells[phaseColumn])
	switch {
	case err != nil:
		return Part{}, p.fault("the end %w", err)
	case last < first:
		return Part{}, p.fault("the end %d lies before the start %d; across an origin, add the record's length to it", last, first)
	case kind == CDS && strand != "+" && strand != "-" && strand != "." && strand != "?":
		return Part{}, p.fault("the strand is %.20q, and should be + or -", strand)
	case kind == CDS && phase < 0:
		return Part{}, p.fault("the phase is %.20q, and should be 0, 1 or 2", cells[phaseColumn])
	}
	return Part{Start: first - 1, End: last, Reverse: strand == "-", Phase: max(phase-1, 0), isUnstranded: strand != "+" && strand != "-"}, nil
}

func (r *row) takeAttribute(name, value string) error {
	part := &r.Parts[0]
	switch name {
	case "ID":
		r.id = unescaped(value)
	case "Name":
		r.name = unescaped(value)
	case "Parent":
		for parent := range strings.SplitSeq(value, ",") {
			r.parents = append(r.parents, unescaped(parent))
		}
	case "gene_name":
		r.Gene = unescaped(value)
	case "part":
		r.IsUnordered = false
	case "start_range":
		part.OpenLow = true
	case "end_range":
		part.OpenHigh = true
	case "partial":
		// Prodigal and Prokka write a digit for each end.
		part.OpenLow = part.OpenLow || value == "10" || value == "11"
		part.OpenHigh = part.OpenHigh || value == "01" || value == "11"
	default:
		return r.qualify(name, unescaped(value), r.on)
	}
	return nil
}

func isTranscript(key string) bool { return key == "mRNA" || strings.HasSuffix(key, "transcript") }
