package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

const (
	summaryFile = "summary.json"
	generator   = "sufseq"
)

// fileSet gathers the files of a report, and the first failure to make one.
type fileSet struct {
	contents map[string][]byte
	err      error
}

func (s *fileSet) add(name string, content []byte, err error) {
	s.contents[name], s.err = content, cmp.Or(s.err, err)
}

func addTable[T any](s *fileSet, name, columns string, items []T, add func(*table.Writer, T)) {
	var b bytes.Buffer
	t := table.New(&b, table.Spreadsheet, columns)
	err := table.Rows(t, items, func(item T) { add(t, item) })
	s.add(name, b.Bytes(), err)
}

func addJSON[T any](s *fileSet, name string, value T) {
	content, err := json.MarshalIndent(value, "", "  ")
	s.add(name, append(content, '\n'), err)
}

// Files returns the content of each file of the report, by its name.
func (r *Report) Files() (map[string][]byte, error) {
	s := &fileSet{contents: map[string][]byte{}}
	sections, err := r.sections()
	if err != nil {
		return nil, err
	}
	html, err := r.html(sections)
	s.add("report.html", html, err)
	for _, section := range sections {
		for _, f := range section.Figures {
			if f.SVG != nil {
				s.add(f.File, f.SVG, nil)
			}
		}
	}
	r.addTables(s)
	r.addMultiQC(s)
	addJSON(s, summaryFile, r.summary(slices.Sorted(maps.Keys(s.contents))))
	return s.contents, s.err
}

func (r *Report) addTables(s *fileSet) {
	addTable(s, "stats.tsv", format.StatsColumns, r.genomes, func(t *table.Writer, g *genome) { format.AddStats(t, g.File, g.Text.Records(), g.stats) })
	addPairs := func(name string, pairs []saindex.Pair, a, b *genome) {
		addTable(s, name, format.PairColumns, pairs, func(t *table.Writer, p saindex.Pair) { format.AddPair(t, a.Text, b.Text, p) })
	}
	for i, g := range r.genomes {
		suffix := "_" + sides[i] + ".tsv"
		addTable(s, "kmer_spectrum"+suffix, format.HistogramColumns, g.spectrum, func(t *table.Writer, bin kmer.Bin) { t.Int(bin.Multiplicity).Int(bin.Kmers) })
		addTable(s, "kmer_uniqueness"+suffix, format.SummaryColumns, g.sweep, func(t *table.Writer, summary kmer.Summary) { format.AddSummary(t, summary) })
		addPairs("repeats"+suffix, g.repeats, g, g)
		start := 0
		addTable(s, "repeat_density"+suffix, "start end covered", g.density.covered, func(t *table.Writer, covered int) {
			t.Int(start).Int(min(start+g.density.window, g.stats.Bases)).Int(covered)
			start += g.density.window
		})
	}
	a, b := r.genomes[0], r.genomes[len(r.genomes)-1]
	addPairs("dot_plot.tsv", r.dots, a, b)
	if a != b {
		addPairs("common_substrings.tsv", r.common, a, b)
		addTable(s, "coverage.tsv", "file bases covered share", r.genomes, func(t *table.Writer, g *genome) {
			t.Text(g.File).Int(g.stats.Bases).Int(g.shared).Ratio(g.shared, g.stats.Bases, 6)
		})
	}
}

// manifest is the part of summary.json that says which files are the report's.
type manifest struct {
	Generator string   `json:"generator"`
	Files     []string `json:"files"`
}

type summary struct {
	manifest
	Version    string             `json:"version"`
	Command    string             `json:"command"`
	Strand     string             `json:"strand"`
	K          int                `json:"k"`
	MinLength  int                `json:"min_length"`
	Findings   []string           `json:"findings"`
	Genomes    []genomeSummary    `json:"genomes"`
	Comparison *comparisonSummary `json:"comparison,omitempty"`
}

type genomeSummary struct {
	File               string   `json:"file"`
	Sequences          int      `json:"sequences"`
	Bases              int      `json:"bases"`
	ACGT               int      `json:"acgt"`
	GC                 float64  `json:"gc"`
	DistinctSubstrings *big.Int `json:"distinct_substrings"`
	LongestRepeat      int      `json:"longest_repeat"`
	RepeatBases        int      `json:"repeat_bases"`
	TotalKmers         int      `json:"total_kmers"`
	DistinctKmers      int      `json:"distinct_kmers"`
	UniqueKmers        int      `json:"unique_kmers"`
}

type comparisonSummary struct {
	LongestCommon int        `json:"longest_common_substring"`
	CoveredBases  [2]int     `json:"covered_bases"`
	CoveredShare  [2]float64 `json:"covered_share"`
}

func (r *Report) summary(files []string) summary {
	s := summary{
		manifest: manifest{generator, append(files, summaryFile)}, Version: r.Version, Command: r.Command,
		Strand: "both", K: r.K, MinLength: r.MinLength, Findings: r.findings(), Comparison: r.comparison(),
	}
	if r.ForwardOnly {
		s.Strand = "forward"
	}
	for _, g := range r.genomes {
		k := kmer.Summarize(r.K, g.spectrum)
		s.Genomes = append(s.Genomes, genomeSummary{
			charset.ToUTF8([]byte(g.File)), g.Text.Records(), g.stats.Bases, g.stats.ACGT, 100 * share(g.stats.GC, g.stats.ACGT),
			g.stats.DistinctSubstrings, g.stats.LongestRepeat, g.repeated, k.Total, k.Distinct, k.Unique,
		})
	}
	return s
}

// comparison returns nil for one genome.
func (r *Report) comparison() *comparisonSummary {
	if len(r.genomes) == 1 {
		return nil
	}
	c := &comparisonSummary{}
	if len(r.common) > 0 {
		c.LongestCommon = r.common[0].Length
	}
	for i, g := range r.genomes {
		c.CoveredBases[i], c.CoveredShare[i] = g.shared, share(g.shared, g.stats.Bases)
	}
	return c
}

// EarlierFiles returns the names of the files that an earlier report wrote to dir.
func EarlierFiles(dir string) []string {
	var m manifest
	content, err := os.ReadFile(filepath.Join(dir, summaryFile))
	if err != nil || json.Unmarshal(content, &m) != nil || m.Generator != generator {
		return nil
	}
	slices.Sort(m.Files)
	return slices.DeleteFunc(slices.Compact(m.Files), func(name string) bool { return name != filepath.Base(name) || !filepath.IsLocal(name) })
}
