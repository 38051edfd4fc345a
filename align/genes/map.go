package genes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/align/genes/internal/feature"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Options say how an annotation is laid on a reference.
type Options struct {
	// Code is the genetic code of each coding sequence that names none; 0 means 11.
	Code int
	// RefFile names the reference in messages.
	RefFile string
}

// A Map is the genes of a reference. Several calls of Effects may run at once.
type Map struct {
	// Warnings say why the annotation may not suit the reference.
	Warnings []string

	ref    *dna.Text
	models []*model
	// bins lists, for each 2^binShift positions, the indexes of the models that reach into them.
	bins [][]int32
}

const binShift = 11

// Map lays the annotation on ref. A name may lack its accession's version on either side.
func (a *Annotation) Map(ref *saindex.Text, opts Options) (*Map, error) {
	const bacterial = 11
	m := &Map{ref: (*dna.Text)(ref), bins: make([][]int32, (*dna.Text)(ref).Len()>>binShift+1)}
	b := binder{Annotation: a, Options: opts, Map: m, names: newRecordNames(ref), codes: map[int]*code.Table{}}
	b.Code, b.RefFile = cmp.Or(opts.Code, bacterial), cmp.Or(opts.RefFile, "the reference")
	if !IsCode(b.Code) {
		return nil, fmt.Errorf("genes: there is no genetic code %d", b.Code)
	}
	for number, s := range a.sequences {
		if err := b.bind(number, s); err != nil {
			return nil, err
		}
	}
	m.Warnings = b.warnings()
	return m, nil
}

// IsEmpty reports whether the annotation has no gene, nor any product of one.
func (m *Map) IsEmpty() bool { return len(m.models) == 0 }

// A binder is one call of Map.
type binder struct {
	*Annotation
	Options
	Map   *Map
	names *recordNames
	codes map[int]*code.Table
	// Of so many proteins, these differ from the annotation's, and these have a stop inside.
	proteins           int
	differing, stopped []*model
}

func (b *binder) fault(line int, format string, args ...any) error {
	return &fasta.Error{File: b.file, Line: line, Err: fmt.Errorf(format, args...)}
}

func (b *binder) bind(number int, s *feature.Sequence) error {
	if len(s.Features) == 0 {
		return nil
	}
	record, err := b.names.match(number, s, b.RefFile)
	if err != nil {
		return b.fault(s.Line, "%w", err)
	}
	ref, shift := b.Map.ref, 0
	switch length := ref.Length(record); {
	case s.First > 0 && length == s.Last-s.First:
		shift = s.First // The record is just the region.
	case s.Last > length, s.Alias != "" && s.Last > 0 && s.Last != length:
		return b.fault(s.Line, "%q has %d bases here, and %d in %s; is the annotation for another version?", s.Name, s.Last, length, b.RefFile)
	}
	names := namesByTag(s.Features)
	for _, f := range s.Features {
		m, err := b.newModel(f, s, record, shift)
		if err != nil {
			return err
		}
		if m != nil {
			m.Name = cmp.Or(m.Name, names[m.LocusTag])
			b.check(m, f.Translation)
			b.Map.add(m)
		}
	}
	return nil
}

// namesByTag returns the genes' names, which their products often lack.
func namesByTag(features []*feature.Feature) map[string]string {
	names := map[string]string{}
	for _, f := range features {
		if f.Kind == feature.Locus && f.LocusTag != "" {
			names[f.LocusTag] = f.Gene
		}
	}
	return names
}

func (m *Map) add(gene *model) {
	number := int32(len(m.models))
	m.models = append(m.models, gene)
	for _, p := range slices.Concat(gene.parts, gene.introns) {
		for bin := p.from >> binShift; bin <= (p.to-1)>>binShift; bin++ {
			if listed := m.bins[bin]; len(listed) == 0 || listed[len(listed)-1] != number {
				m.bins[bin] = append(listed, number)
			}
		}
	}
}

// near appends, in the annotation's order, the models that may reach into s.
func (m *Map) near(models []*model, s span) []*model {
	bins := m.bins[max(s.from, 0)>>binShift : min(s.to>>binShift+1, len(m.bins))]
	numbers := bins[0]
	if len(bins) > 1 {
		numbers = slices.Concat(bins...)
		slices.Sort(numbers)
		numbers = slices.Compact(numbers)
	}
	for _, number := range numbers {
		models = append(models, m.models[number])
	}
	return models
}

// check translates a coding sequence, and notes how that goes.
func (b *binder) check(m *model, stated string) {
	if m.code == nil {
		return
	}
	b.proteins++
	protein := strings.TrimSuffix(m.protein(), string(code.Stop))
	m.Residues = len(protein)
	if strings.ContainsRune(protein, code.Stop) {
		b.stopped = append(b.stopped, m)
	}
	if stated != "" && !agree(protein, strings.TrimSuffix(stated, string(code.Stop)), m.codingBases()%3 != 0) {
		b.differing = append(b.differing, m)
	}
}

// agree allows for unknown residues, and for a last one that is stated from part of a codon.
func agree(own, stated string, hasPartOfCodon bool) bool {
	if own == stated {
		return true
	}
	if len(own) != len(stated) && (!hasPartOfCodon || len(own)+1 != len(stated)) {
		return false
	}
	for i := range len(own) {
		if own[i] != stated[i] && own[i] != code.Unknown && stated[i] != code.Unknown && stated[i] != '-' {
			return false
		}
	}
	return true
}

func (b *binder) warnings() (warnings []string) {
	if b.Map.IsEmpty() {
		return []string{b.file + ": the annotation has no genes, so every difference is intergenic; give one with CDS features"}
	}
	if len(b.differing) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: /translation differs from the translated bases for %d of %d genes, first for %s; "+
			"changes in those follow the bases, so check them for RNA editing or another genetic code", b.file, len(b.differing), b.proteins, b.differing[0].label()))
	} else if 10*len(b.stopped) > b.proteins {
		warnings = append(warnings, fmt.Sprintf("%s: %d of %d coding sequences have a stop codon inside, first %s; "+
			"is the annotation for %s, and the genetic code right?", b.file, len(b.stopped), b.proteins, b.stopped[0].label(), b.RefFile))
	}
	return warnings
}
