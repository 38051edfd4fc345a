// Package report writes findings as a page, as figures, as tables and as MultiQC sections. It
// spells and draws, and analyses nothing.
//
// Each question that a report can answer is a topic, in a file of its own: assembly, comparison,
// reads and collection. The exact repeats and k-mers of one or two genomes follow those.
package report

import (
	"path/filepath"

	"github.com/sufseq/sufseq/internal/findings"
)

// Settings say what made the report, and what to call its inputs.
type Settings struct {
	Command, Version string
	// Names, if any, stand for the files of the first inputs.
	Names []string
	// AnnotationWarnings say why the genes of a reference may be wrong, or are missing.
	AnnotationWarnings []string
}

// Report is findings, with names for their genomes.
type Report struct {
	Settings
	*findings.Results
	// Warnings are for the user's terminal. The page has them too.
	Warnings []string

	title   string
	topics  []topic
	genomes []*genome
}

// A topic is one question, once it is answered.
type topic interface {
	opening() opening
	sections() []section
	addFiles(*fileSet)
}

// New returns the report on results.
func New(results *findings.Results, settings Settings) *Report {
	r := &Report{Settings: settings, Results: results}
	for i, g := range r.Genomes {
		r.genomes = append(r.genomes, &genome{g, r.labelOf(i, g.File)})
	}
	if len(r.genomes) == 2 && r.genomes[0].sample() == r.genomes[1].sample() {
		r.genomes[0].mark, r.genomes[1].mark = " (A)", " (B)"
	}
	if r.Reads != nil {
		r.addReads()
	}
	switch {
	case r.Collection != nil:
		r.addCollection()
	case r.Comparison != nil:
		r.addComparison()
	case len(r.genomes) == 1:
		r.topics, r.title = append(r.topics, &assembly{r.genomes[0], r}), r.genomes[0].name()
	}
	return r
}

func (r *Report) labelOf(input int, file string) label {
	if input < len(r.Names) {
		return label{text: r.Names[input]}
	}
	return label{text: filepath.Base(file)}
}

type genome struct {
	*findings.Genome
	label
}

// A label is a short name for a file. Its mark tells it from another of that name.
type label struct{ text, mark string }

// cautions returns what the reader should know of a genome's file.
func (g *genome) cautions() []string {
	if !g.AreReads {
		return nil
	}
	return []string{g.name() + " holds reads, whose overlaps pass for repeats here. Give it with --reads."}
}
