package report

import (
	"fmt"
	"math"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// readSet answers what reads say of their genome, and of its assembly.
type readSet struct {
	*findings.ReadSet
	label
	k            int
	assemblyFile string
}

func (r *Report) addReads() {
	s := &readSet{ReadSet: r.Reads, label: r.labelOf(0, r.Reads.File), k: r.K}
	if len(r.genomes) > 0 {
		s.label, s.assemblyFile = r.genomes[0].label, r.genomes[0].File
	}
	r.topics, r.title = append(r.topics, s), s.name()
	for _, caution := range s.Cautions {
		r.Warnings = append(r.Warnings, s.File+": "+caution)
	}
}

func (s *readSet) opening() opening {
	o := opening{Title: "The reads"}
	for _, caution := range s.Cautions {
		o.Cautions = append(o.Cautions, capitalised(caution)+".")
	}
	if p := s.Profile; p != nil {
		o.Figures = []keyFigure{lengthFigure("genome_size", "Genome size", p.GenomeSize).noted("of one set of chromosomes")}
		if p.Ploidy > 1 {
			o.Figures = append(o.Figures, lengthFigure("size_of_all_sets", "All sets", p.Ploidy*p.GenomeSize).noted(fmt.Sprintf("at ploidy %d", p.Ploidy)))
		}
		if !math.IsNaN(p.Heterozygosity) {
			o.Figures = append(o.Figures, estimateFigure("heterozygosity", "Heterozygosity", p.Heterozygosity))
		}
		o.Figures = append(o.Figures, estimateFigure("error_rate", "Read errors", p.ErrorRate),
			decimalFigure("coverage", "k-mer coverage", p.Coverage).noted(fmt.Sprintf("for each set, at ploidy %d", p.Ploidy)))
		o.Answers = []string{fmt.Sprintf("The reads come from a genome of about %s, of which %s is repeated. The model explains %s of their %d-mers beyond the errors.",
			length(p.GenomeSize), percentage(100*p.RepeatShare, 1), percentage(p.Fit, 1), s.k)}
	}
	if a := s.Assessment; a != nil && a.Kmers > 0 {
		qv, errorsSeen := decimalFigure("qv", "Assembly QV", a.QV()), "about one wrong base in "+length(int(math.Pow(10, a.QV()/10)))
		if a.Missing == 0 {
			qv.Text, errorsSeen = "≥ "+qv.Text, "no error was seen"
		}
		o.Figures = append(o.Figures, qv.noted(errorsSeen), percentFigure("completeness", "Completeness", a.Completeness(), 2))
		o.Answers = append(o.Answers, fmt.Sprintf("Of the %s %d-mers of %s, the reads lack %s. Of the %s that the reads have at least %s, it holds %s.",
			number(a.Kmers), s.k, s.name(), number(a.Missing), number(a.Solid), counted(a.MinCount, "time"), number(a.Found)))
		if 2*a.Missing > a.Kmers {
			o.Cautions = append(o.Cautions, "Most of the assembly is in no read. Are the two from the same sample?")
		}
	}
	return o
}

func (s *readSet) sections() []section {
	sections := []section{{Title: "Spectrum of the reads", Figures: []figure{s.spectrumFigure()}}}
	if s.Assessment == nil || len(s.Bins) == 0 {
		return sections
	}
	return append(sections, section{Title: "Spectrum by copies in the assembly", Figures: []figure{s.copiesFigure()}})
}

func (s *readSet) addFiles(files *fileSet) {
	addHistogram(files, "read_spectrum.tsv", s.Bins)
	if s.Profile != nil {
		addTable(files, "profile.tsv", format.ProfileColumns, []kmer.Profile{*s.Profile}, func(t *table.Writer, p kmer.Profile) { format.AddProfile(t, p) })
	}
	if a := s.Assessment; a != nil {
		addTable(files, "qv.tsv", format.AccuracyColumns, []kmer.Accuracy{a.Accuracy}, func(t *table.Writer, a kmer.Accuracy) { format.AddAccuracy(t, s.assemblyFile, a) })
		files.addOutput("copy_spectrum.tsv", format.Spreadsheet, func(o format.Output) error {
			t := o.Table(format.SpectrumColumns)
			return t.Close(format.AddSpectrum(t, a.ByCopies, t.End))
		})
	}
	addKeyFigures(files, "reads", s.sample(), "What the k-mers of reads say of their genome, and of its assembly.", s.opening())
}
