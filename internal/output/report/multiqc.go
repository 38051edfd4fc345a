package report

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
	"github.com/sufseq/sufseq/internal/output/sample"
)

// multiQCSection is a custom-content file. MultiQC joins the samples of all files that
// have one ID. V is a sample's row or line.
type multiQCSection[V row | line] struct {
	ID          string       `json:"id"`
	ParentID    string       `json:"parent_id"`
	ParentName  string       `json:"parent_name"`
	Name        string       `json:"section_name"`
	Description string       `json:"description"`
	PlotType    string       `json:"plot_type"`
	Config      plotConfig   `json:"pconfig"`
	Data        map[string]V `json:"data"`
}

type plotConfig struct {
	ID     string `json:"id"`
	Title  string `json:"title"`
	XLabel string `json:"xlab,omitempty"`
	YLabel string `json:"ylab,omitempty"`
	XLog   bool   `json:"xlog,omitempty"`
	YLog   bool   `json:"ylog,omitempty"`
	// MultiQC 1.14 knows only these spellings. Later releases warn of them unless the new ones are there too.
	OldXLog bool `json:"xLog,omitempty"`
	OldYLog bool `json:"yLog,omitempty"`
}

// row has a value for each column, and line a y for each x.
type (
	row  map[string]float64
	line map[int]float64
)

// addSection leaves out the samples that have no value, and writes nothing if none is left.
func addSection[V row | line](s *fileSet, id, name, description string, config plotConfig, data map[string]V) {
	maps.DeleteFunc(data, func(_ string, values V) bool { return len(values) == 0 })
	if len(data) == 0 {
		return
	}
	plotType := "table"
	if config.XLabel != "" {
		plotType = "linegraph"
	}
	id = generator + "_" + id
	config.ID, config.Title = id+"_plot", generator+": "+name
	config.OldXLog, config.OldYLog = config.XLog, config.YLog
	samples := make(map[string]V, len(data))
	for sample, value := range data {
		samples[withSafeEnds(sample)] = value
	}
	addJSON(s, id+"_mqc.json", multiQCSection[V]{id, generator, generator, name, description, plotType, config, samples})
}

// MarshalJSON pads each x with zeros. The keys of JSON are strings, which some versions of MultiQC
// sort as such, and others as numbers.
func (l line) MarshalJSON() ([]byte, error) {
	width := len(strconv.Itoa(slices.Max(slices.Collect(maps.Keys(l)))))
	padded := make(map[string]float64, len(l))
	for x, y := range l {
		padded[fmt.Sprintf("%0*d", width, x)] = y
	}
	return json.Marshal(padded)
}

var (
	// MultiQC puts names into its page unescaped, and drops what precedes a slash.
	markup = lazy.Regexp("[/<>&\"'`\\\\]")
	// It also cuts a name at the first of a hundred suffixes, wherever that stands: nearly all
	// are a dot and a word, and the rest are these.
	cutPoint  = lazy.Regexp(`\.\pL|_(?:tophat|star_aligned|fastqc|counts|slamdunk|bismark|SummaryStatistics|duprate|vep|NanoStats|gopeaks|overall_mean_cov|coverage_metrics)|\| stdin`)
	cutAtWord = strings.NewReplacer("ccs", "CCS", "Aligned", "aligned", "ReadsPerGene", "readsPerGene")
	// Last, it trims these from either end.
	trimmed     = `(?:[.:_-]|_(?:val|trimmed|mqc|summary|matrix)|short_summary_|runs_)`
	trimmedEnds = lazy.Regexp("^" + trimmed + "|" + trimmed + "$")

	shortGenus = lazy.Regexp(`^(\p{Lu})\.(\p{Ll})`)
)

// sample names a genome for MultiQC, in a way that it does not cut. A name that has to change gets
// a checksum of the original, since another report may have a sample of the changed name. Only
// the dot of "E.coli" changes without one: "E-coli" is the same name.
func (l label) sample() string {
	folders, file := path.Split(l.text)
	original := shortGenus().ReplaceAllString(folders+sample.Stem(file), "$1-$2")
	name := markup().ReplaceAllString(strings.TrimSpace(visible(original)), "_")
	name = cutPoint().ReplaceAllStringFunc(name, func(point string) string { return "-" + point[1:] })
	name = cutAtWord.Replace(name)
	if name != original {
		name += fmt.Sprintf(" %06x", crc32.ChecksumIEEE([]byte(original))>>8)
	}
	return name + l.mark
}

// withSafeEnds puts spaces around a name that MultiQC would trim. It strips spaces only after the
// trimming, and so shows the name as it is.
func withSafeEnds(name string) string {
	if trimmedEnds().MatchString(name) {
		return " " + name + " "
	}
	return name
}

func (r *Report) addMultiQC(s *fileSet) {
	rows, spectra, uniqueness := map[string]row{}, map[string]line{}, map[string]line{}
	for _, g := range r.genomes {
		rows[g.sample()] = row{
			"Sequences": float64(g.Text.Records()), "Bases": float64(g.Stats.Bases), "GC percent": 100 * share(g.Stats.GC, g.Stats.ACGT),
			"Longest repeat": float64(g.Stats.LongestRepeat), "Percent in repeats": 100 * share(g.Repeated, g.Stats.Bases),
			fmt.Sprintf("Percent unique %d-mers", r.K): 100 * share(g.Kmers.Unique, g.Kmers.Total),
		}
		spectra[g.sample()], uniqueness[g.sample()] = line{}, line{}
		for _, bin := range g.Spectrum {
			spectra[g.sample()][bin.Multiplicity] = float64(bin.Kmers)
		}
		for _, summary := range g.Sweep {
			if summary.Total > 0 {
				uniqueness[g.sample()][summary.K] = 100 * share(summary.Unique, summary.Total)
			}
		}
	}
	addSection(s, "stats", "Sequence statistics", "Size, composition and exact repeats of each genome.", plotConfig{}, rows)
	addSection(s, fmt.Sprint("spectrum_k", r.K), fmt.Sprintf("%d-mer spectrum", r.K), "How many k-mers occur once, twice and so on.",
		plotConfig{XLabel: "Times that a k-mer occurs", YLabel: "Distinct k-mers", XLog: true, YLog: true}, spectra)
	addSection(s, "uniqueness", "Unique k-mers", "The share of positions whose k-mer occurs only there.",
		plotConfig{XLabel: "k", YLabel: "Unique k-mers (%)"}, uniqueness)
	if c := r.comparison(); c != nil {
		addSection(s, "comparison", "Comparison", "What exact matches between two genomes cover.", plotConfig{}, map[string]row{
			r.genomes[0].sample() + " vs " + r.genomes[1].sample(): {
				"Longest common substring": float64(c.LongestCommon),
				"Percent of first":         100 * c.CoveredShare[0], "Percent of second": 100 * c.CoveredShare[1],
			},
		})
	}
}
