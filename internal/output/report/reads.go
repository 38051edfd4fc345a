package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// Reads are those of one genome.
type Reads struct {
	// File is the first of their files.
	File          string
	Input         kmer.Input
	Ploidy        int
	MaskLowercase bool
}

// readSet answers what reads say of their genome, and of its assembly.
type readSet struct {
	label
	k    int
	bins []kmer.Bin
	// profile is nil if the histogram has no peak, and assembly and assessment if there is no assembly.
	profile    *kmer.Profile
	assembly   *genome
	assessment *kmer.Assessment
	cautions   []string
}

func (r *Report) addReads(reads Reads) []step {
	s := &readSet{label: label{text: filepath.Base(reads.File)}, k: r.K}
	if len(r.Names) > 0 {
		s.text = r.Names[0]
	}
	if len(r.genomes) > 0 {
		s.assembly, s.label = r.genomes[0], r.genomes[0].label
	}
	r.topics, r.title = append(r.topics, s), s.name()
	opts := kmer.Options{Options: r.Options, MaskLowercase: reads.MaskLowercase}
	opts.ForwardOnly = false // Reads come from both strands.
	return []step{func(ctx context.Context) error {
		if err := s.count(ctx, reads.Input, opts); err != nil {
			return err
		}
		err := s.fit(reads.Ploidy)
		for _, caution := range s.cautions {
			r.Warnings = append(r.Warnings, reads.File+": "+caution)
		}
		return err
	}}
}

func (s *readSet) count(ctx context.Context, reads kmer.Input, opts kmer.Options) (err error) {
	if s.assembly == nil {
		s.bins, err = kmer.Count(ctx, reads, s.k, opts)
		return err
	}
	s.assessment, err = kmer.Assess(ctx, s.assembly.Text, reads, s.k, kmer.AssessOptions{Options: opts})
	if err == nil {
		s.bins, s.cautions = s.assessment.Histogram, s.assessment.Warnings
	}
	return err
}

func (s *readSet) fit(ploidy int) error {
	profile, err := kmer.NewProfile(s.bins, s.k, kmer.ProfileOptions{Ploidy: ploidy})
	if errors.Is(err, kmer.ErrNoPeak) {
		s.cautions = append(s.cautions, err.Error())
		return nil
	}
	s.profile, s.cautions = &profile, append(s.cautions, profile.Warnings...)
	return err
}

func (s *readSet) opening() opening {
	o := opening{Title: "The reads"}
	for _, caution := range s.cautions {
		o.Cautions = append(o.Cautions, capitalised(caution)+".")
	}
	if p := s.profile; p != nil {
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
	if a := s.assessment; a != nil && a.Kmers > 0 {
		qv, errorsSeen := decimalFigure("qv", "Assembly QV", a.QV()), "about one wrong base in "+length(int(math.Pow(10, a.QV()/10)))
		if a.Missing == 0 {
			qv.Text, errorsSeen = "≥ "+qv.Text, "no error was seen"
		}
		o.Figures = append(o.Figures, qv.noted(errorsSeen), percentFigure("completeness", "Completeness", a.Completeness(), 2))
		o.Answers = append(o.Answers, fmt.Sprintf("Of the %s %d-mers of %s, the reads lack %s. Of the %s that the reads have at least %s, it holds %s.",
			number(a.Kmers), s.k, s.assembly.name(), number(a.Missing), number(a.Solid), counted(a.MinCount, "time"), number(a.Found)))
		if 2*a.Missing > a.Kmers {
			o.Cautions = append(o.Cautions, "Most of the assembly is in no read. Are the two from the same sample?")
		}
	}
	return o
}

func (s *readSet) sections() []section {
	sections := []section{{Title: "Spectrum of the reads", Figures: []figure{s.spectrumFigure()}}}
	if s.assessment == nil || len(s.bins) == 0 {
		return sections
	}
	return append(sections, section{Title: "Spectrum by copies in the assembly", Figures: []figure{s.copiesFigure()}})
}

func (s *readSet) addFiles(files *fileSet) {
	addHistogram(files, "read_spectrum.tsv", s.bins)
	if s.profile != nil {
		addTable(files, "profile.tsv", format.ProfileColumns, []kmer.Profile{*s.profile}, func(t *table.Writer, p kmer.Profile) { format.AddProfile(t, p) })
	}
	if a := s.assessment; a != nil {
		addTable(files, "qv.tsv", format.AccuracyColumns, []kmer.Accuracy{a.Accuracy}, func(t *table.Writer, a kmer.Accuracy) { format.AddAccuracy(t, s.assembly.File, a) })
		files.addOutput("copy_spectrum.tsv", format.Spreadsheet, func(o format.Output) error { return format.WriteSpectrum(o.Table(format.SpectrumColumns), a.ByCopies) })
	}
	addKeyFigures(files, "reads", s.sample(), "What the k-mers of reads say of their genome, and of its assembly.", s.opening())
}
