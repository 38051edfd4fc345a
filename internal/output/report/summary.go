package report

import (
	"encoding/json"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"

	"github.com/sufseq/sufseq/internal/input/charset"
)

const (
	summaryFile = "summary.json"
	generator   = "sufseq"
)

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
	Headline   map[string]float64 `json:"headline"`
	Answers    []string           `json:"answers"`
	Cautions   []string           `json:"cautions"`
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

func (r *Report) summary(files []string, openings []opening) summary {
	s := summary{
		manifest: manifest{generator, append(files, summaryFile)}, Version: r.Version, Command: r.Command,
		Strand: "both", K: r.K, MinLength: r.MinLength, Findings: r.sentences(), Comparison: r.comparison(),
		Headline: map[string]float64{}, Answers: []string{}, Cautions: []string{}, Genomes: []genomeSummary{},
	}
	for _, o := range openings {
		s.Answers, s.Cautions = append(s.Answers, o.Answers...), append(s.Cautions, o.Cautions...)
		for _, f := range slices.Concat(o.Figures, o.Details) {
			if !math.IsNaN(f.value) {
				s.Headline[f.key] = f.value
			}
		}
	}
	if r.ForwardOnly {
		s.Strand = "forward"
	}
	for _, g := range r.genomes {
		s.Genomes = append(s.Genomes, genomeSummary{
			charset.ToUTF8([]byte(g.File)), g.Text.Records(), g.Stats.Bases, g.Stats.ACGT, 100 * share(g.Stats.GC, g.Stats.ACGT),
			g.Stats.DistinctSubstrings, g.Stats.LongestRepeat, g.Repeated, g.Kmers.Total, g.Kmers.Distinct, g.Kmers.Unique,
		})
	}
	return s
}

// comparison returns nil unless there are two genomes.
func (r *Report) comparison() *comparisonSummary {
	if len(r.genomes) != 2 {
		return nil
	}
	c := &comparisonSummary{}
	if len(r.Common) > 0 {
		c.LongestCommon = r.Common[0].Length
	}
	for i, g := range r.genomes {
		c.CoveredBases[i], c.CoveredShare[i] = g.Shared, share(g.Shared, g.Stats.Bases)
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
