package report

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// A Folder takes the files of a report.
type Folder interface {
	Write(name string, write func(io.Writer) error) error
}

// fileSet writes the files of a report, up to the first failure.
type fileSet struct {
	folder Folder
	names  []string
	err    error
}

func (s *fileSet) add(name string, write func(io.Writer) error) {
	if s.err == nil {
		s.names, s.err = append(s.names, name), s.folder.Write(name, write)
	}
}

func (s *fileSet) addOutput(name string, as format.Name, write func(format.Output) error) {
	s.add(name, func(w io.Writer) error { return write(format.Output{Writer: w, Format: as}) })
}

func addTable[T any](s *fileSet, name, columns string, items []T, add func(*table.Writer, T)) {
	s.addOutput(name, format.Spreadsheet, func(o format.Output) error {
		t := o.Table(columns)
		return table.Rows(t, items, func(item T) { add(t, item) })
	})
}

func addHistogram(s *fileSet, name string, bins []kmer.Bin) {
	addTable(s, name, format.HistogramColumns, bins, func(t *table.Writer, bin kmer.Bin) { t.Int(bin.Multiplicity).Int(bin.Kmers) })
}

// addWindows writes the bounds of each window, and a column for each of some densities along one genome.
func addWindows(s *fileSet, name, columns string, densities ...density) {
	window := 0
	addTable(s, name, "start end "+columns, densities[0].covered, func(t *table.Writer, _ int) {
		start, end := densities[0].bounds(window)
		t.Int(start).Int(end)
		for _, d := range densities {
			t.Int(d.covered[window])
		}
		window++
	})
}

func addJSON[T any](s *fileSet, name string, value T) {
	s.add(name, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// Write puts every file of the report into folder.
func (r *Report) Write(folder Folder) error {
	s, p := &fileSet{folder: folder}, r.page()
	for _, section := range p.Sections {
		for _, f := range section.Figures {
			if f.File != "" {
				s.add(f.File, f.write)
			}
		}
	}
	for _, t := range r.topics {
		t.addFiles(s)
	}
	if len(r.genomes) > 0 {
		r.addTables(s)
		r.addMultiQC(s)
	}
	p.Files = slices.Sorted(slices.Values(s.names))
	s.add("report.html", p.write)
	addJSON(s, summaryFile, r.summary(slices.Sorted(slices.Values(s.names)), p.Openings))
	return s.err
}

func (r *Report) addTables(s *fileSet) {
	addTable(s, "stats.tsv", format.StatsColumns, r.genomes, func(t *table.Writer, g *genome) { format.AddStats(t, g.File, g.Text.Records(), g.stats) })
	addPairs := func(name string, pairs []saindex.Pair, a, b *genome) {
		addTable(s, name, format.PairColumns, pairs, func(t *table.Writer, p saindex.Pair) { format.AddPair(t, a.Text, b.Text, p) })
	}
	var labels []label
	var outlines []Outline
	for i, g := range r.genomes {
		suffix := "_" + sides[i] + ".tsv"
		addHistogram(s, "kmer_spectrum"+suffix, g.spectrum)
		addTable(s, "kmer_uniqueness"+suffix, format.SummaryColumns, g.sweep, func(t *table.Writer, summary kmer.Summary) { format.AddSummary(t, summary) })
		addPairs("repeats"+suffix, g.repeats, g, g)
		addWindows(s, "repeat_density"+suffix, "covered", g.density)
		labels, outlines = append(labels, g.label), append(outlines, g.outline)
	}
	addOutlines(s, labels, outlines)
	a, b := r.genomes[0], r.genomes[len(r.genomes)-1]
	addPairs("dot_plot.tsv", r.dots, a, b)
	if a != b {
		addPairs("common_substrings.tsv", r.common, a, b)
		addTable(s, "coverage.tsv", "file bases covered share", r.genomes, func(t *table.Writer, g *genome) {
			t.Text(g.File).Int(g.stats.Bases).Int(g.shared).Ratio(g.shared, g.stats.Bases, 6)
		})
	}
}
