package report

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/sufseq/sufseq/internal/findings"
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
	s.addOutput(name, format.Spreadsheet, func(o format.Output) error { return o.Histogram(bins) })
}

// addWindows writes the bounds of each window, and a column for each of some densities along one genome.
func addWindows(s *fileSet, name, columns string, densities ...findings.Density) {
	window := 0
	addTable(s, name, "start end "+columns, densities[0].Covered, func(t *table.Writer, _ int) {
		start, end := densities[0].Bounds(window)
		t.Int(start).Int(end)
		for _, d := range densities {
			t.Int(d.Covered[window])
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
	addTable(s, "stats.tsv", format.StatsColumns, r.genomes, func(t *table.Writer, g *genome) { format.AddStats(t, g.File, g.Text.Records(), g.Stats) })
	addPairs := func(name string, pairs []saindex.Pair, a, b *genome) {
		addTable(s, name, format.PairColumns, pairs, func(t *table.Writer, p saindex.Pair) { format.AddPair(t, a.Text, b.Text, p) })
	}
	var labels []label
	var outlines []findings.Outline
	for i, g := range r.genomes {
		suffix := "_" + sides[i] + ".tsv"
		addHistogram(s, "kmer_spectrum"+suffix, g.Spectrum)
		addTable(s, "kmer_uniqueness"+suffix, format.SummaryColumns, g.Sweep, func(t *table.Writer, summary kmer.Summary) { format.AddSummary(t, summary) })
		addPairs("repeats"+suffix, g.Repeats, g, g)
		addWindows(s, "repeat_density"+suffix, "covered", g.Density)
		labels, outlines = append(labels, g.label), append(outlines, g.Outline)
	}
	addOutlines(s, labels, outlines)
	a, b := r.genomes[0], r.genomes[len(r.genomes)-1]
	addPairs("dot_plot.tsv", r.Dots, a, b)
	if a != b {
		addPairs("common_substrings.tsv", r.Common, a, b)
		addTable(s, "coverage.tsv", "file bases covered share", r.genomes, func(t *table.Writer, g *genome) {
			t.Text(g.File).Int(g.Stats.Bases).Int(g.Shared).Ratio(g.Shared, g.Stats.Bases, 6)
		})
	}
}

// addOutlines writes a table, and a MultiQC section, with a row for each genome.
func addOutlines(s *fileSet, labels []label, outlines []findings.Outline) {
	addTable(s, "assemblies.tsv", "file sequences bases n50 l50 longest gc", outlines, func(t *table.Writer, o findings.Outline) {
		t.Text(o.File).Int(o.Sequences).Int(o.Bases).Int(o.N50).Int(o.L50).Int(o.Longest).Ratio(100*o.GC, o.ACGT, 2)
	})
	rows := map[string]row{}
	for i, o := range outlines {
		rows[labels[i].sample()] = row{"N50": float64(o.N50), "L50": float64(o.L50), "Longest sequence": float64(o.Longest), "Size": float64(o.Bases)}
	}
	addSection(s, "contiguity", "Contiguity", "Half of the bases lie in the L50 longest sequences, of N50 bases or more.", plotConfig{}, rows)
}
