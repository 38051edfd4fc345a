package main

import (
	"fmt"
	"image/color"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// speed returns how many times as fast the job is as its yardstick.
func (r result) speed() float64 {
	return r.other.seconds / max(r.yardstick.bases, 1) / (r.own.seconds / max(r.job.bases, 1))
}

// ratio spells the speed in the direction of the target.
func (r result) ratio() string {
	text := fmt.Sprintf("%.3g× as fast", r.speed())
	if r.job.target.slower > 0 {
		text = fmt.Sprintf("%.3g× the time", 1/r.speed())
	}
	if r.table == scaling {
		// By Amdahl's law. Waiting for memory that both cores share counts as serial too.
		text += fmt.Sprintf("; serial share %.0f%%; one thread used %.2f cores", max(100*(threads/r.speed()-1)/(threads-1), 0), r.other.cpuSeconds/r.other.seconds)
	}
	if r.job.target.indexBytesPerSuffix > 0 {
		text += fmt.Sprintf("; the file has %.2f B a suffix", indexBytesPerSuffix())
	}
	return text
}

// indexBytesPerSuffix is of chrX.index, which has both strands. It is NaN, and so misses
// any target, if there is no such file.
func indexBytesPerSuffix() float64 {
	info, err := os.Stat("chrX.index")
	if err != nil {
		return math.NaN()
	}
	return float64(info.Size()) / (2 * chrXSuffixes)
}

// missed spells each bound of the job's target that it did not meet.
func (r result) missed() (bounds []string) {
	bound := func(limit float64, format string, met bool) {
		if limit > 0 && !met {
			bounds = append(bounds, fmt.Sprintf(format, limit))
		}
	}
	t := r.job.target
	bound(t.faster, "at least %g× as fast", r.speed() >= t.faster)
	bound(t.slower, "at most %g× the time", 1/r.speed() <= t.slower)
	bound(t.memory, "at most %g× the memory", r.own.megabytes <= t.memory*r.other.megabytes)
	bound(t.megabytes, "at most %.0f MB", r.own.megabytes <= t.megabytes)
	bound(t.bytesPerSuffix, "at most %g B a suffix", r.own.megabytes*1e6 <= t.bytesPerSuffix*r.job.suffixes)
	bound(t.indexBytesPerSuffix, "an index of at most %g B a suffix", indexBytesPerSuffix() <= t.indexBytesPerSuffix)
	return bounds
}

// misses returns a line for each bound that a job did not meet.
func misses(results []result) (text string) {
	for _, r := range results {
		for _, bound := range r.missed() {
			text += fmt.Sprintf("missed: %s against %s: %s\n", r.job.label, r.yardstick.label, bound)
		}
	}
	return text
}

func (u usage) spell(suffixes float64) string {
	text := fmt.Sprintf("%.3g s, %.0f MB", u.seconds, u.megabytes)
	if suffixes > 0 {
		text += fmt.Sprintf(" (%.1f B a suffix)", u.megabytes*1e6/suffixes)
	}
	return text
}

// tables returns the results as Markdown.
func tables(results []result) (text string) {
	for _, table := range []string{genomes, collections, reads, repeated, searching, further, options, degenerate, growth, scaling} {
		head := "\n## " + table + "\n\n| Job | Time, peak | Against | Time, peak | Ratio |\n|---|---|---|---|---|\n"
		for _, r := range results {
			if r.table == table {
				cells := []string{r.job.label, r.own.spell(r.job.suffixes), r.yardstick.label, r.other.spell(0), r.ratio()}
				text, head = text+head+"| "+strings.Join(cells, " | ")+" |\n", ""
			}
		}
	}
	head := "\n## " + alone + "\n\n| Job | Time, peak | Bases a second |\n|---|---|---|\n"
	for _, r := range results {
		if r.table == alone {
			text, head = text+head+fmt.Sprintf("| %s | %s | %.3g M |\n", r.job.label, r.own.spell(0), r.job.bases/1e6/r.own.seconds), ""
		}
	}
	return text
}

// drawChart draws each job's speed against its peer, on a log axis.
func drawChart(results []result, path string) error {
	p := svgplot.New("Times as fast as the peer", "")
	var labels []string
	var speeds plotter.XYs
	for _, r := range slices.Backward(results) {
		if slices.Contains([]string{genomes, collections, reads, repeated, searching}, r.table) && !strings.HasPrefix(r.yardstick.command, "sufseq") {
			y := float64(len(labels))
			peerName := strings.TrimSuffix(strings.Fields(r.yardstick.label)[0], ",")
			label := strings.ReplaceAll(r.job.label, "`", "") + " vs " + peerName
			labels = append(labels, label+strings.Repeat(" ", len(label)/4)) // Room for a wider font.
			speeds = append(speeds, plotter.XY{X: r.speed(), Y: y})
		}
	}
	if len(labels) == 0 {
		return nil
	}
	measured := &plotter.Scatter{XYs: speeds, GlyphStyle: draw.GlyphStyle{Color: color.RGBA{G: 0x72, B: 0xb2, A: 0xff}, Radius: 3.5, Shape: draw.CircleGlyph{}}}
	p.Add(plotter.NewGrid(), measured)
	p.NominalY(labels...)
	var ticks plot.ConstantTicks
	for _, value := range []float64{1, 2, 5, 10, 20, 50, 100} {
		ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprint(value, "×")})
	}
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = min(p.X.Min/1.2, 1), p.X.Max*1.2, -0.7, float64(len(labels))-0.3
	svg, err := svgplot.SVG(p, 680, vg.Length(60+18*len(labels)), svgplot.Margins{Top: 4, Right: 8})
	if err != nil {
		return err
	}
	return os.WriteFile(path, svg, 0o644)
}
