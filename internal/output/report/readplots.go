package report

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/output/svgplot"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// A spectrumFrame is the part of the reads' spectrum that is drawn. Errors tower over the genome's
// peaks, and are cut off at the top.
type spectrumFrame struct {
	last int
	top  float64
}

func (s *readSet) frame() spectrumFrame {
	const withoutPeak, peaksShown, headroom, deepest = 60, 2.6, 1.35, 1 << 20
	f := spectrumFrame{last: withoutPeak}
	if s.Profile != nil {
		f.last = min(int(peaksShown*float64(s.Profile.Ploidy)*s.Profile.Coverage)+2, deepest)
		f.top = slices.Max(s.Profile.Expected(f.last))
	}
	if f.top == 0 {
		f.top = slices.Max(f.heights(s.Bins))
	}
	f.top = max(headroom*f.top, 1)
	return f
}

// heights returns the distinct k-mers by multiplicity, from 0.
func (f spectrumFrame) heights(bins []kmer.Bin) []float64 {
	heights := make([]float64, f.last+1)
	for _, bin := range bins {
		if bin.Multiplicity <= f.last {
			heights[bin.Multiplicity] = float64(bin.Kmers)
		}
	}
	return heights
}

// curve averages neighbouring heights where there are too many to draw.
func (f spectrumFrame) curve(heights []float64) (points plotter.XYs) {
	const mostPoints = 400
	first := 1.0
	for part := range slices.Chunk(heights[1:], f.last/mostPoints+1) {
		sum, n := 0.0, float64(len(part))
		for _, height := range part {
			sum += height
		}
		points = append(points, plotter.XY{X: first + (n-1)/2, Y: min(sum/n, f.top)})
		first += n
	}
	return points
}

func (f spectrumFrame) plot(k int, layers []plot.Plotter, key []ink) *plot.Plot {
	unit, scale := "", 1.0
	switch {
	case f.top >= 5e6:
		unit, scale = " (millions)", 1e6
	case f.top >= 5e3:
		unit, scale = " (thousands)", 1e3
	}
	p := svgplot.New(fmt.Sprintf("Times that a %d-mer occurs in the reads", k), fmt.Sprintf("Distinct %d-mers%s", k, unit))
	p.Add(grid())
	p.Add(layers...)
	p.Add(keyOf(key))
	setLinear(&p.X, float64(f.last), 1)
	setLinear(&p.Y, f.top, scale)
	return p
}

func (s *readSet) spectrumFigure() figure {
	if len(s.Bins) == 0 {
		return figure{Caption: fmt.Sprintf("The reads have no %d-mer.", s.k)}
	}
	f := s.frame()
	key := []ink{{paleColors[0], swatch, "observed"}}
	layers := []plot.Plotter{&plotter.Line{XYs: f.curve(f.heights(s.Bins)), FillColor: paleColors[0]}}
	caption := "The k-mers of errors occur once or twice, and those of the genome would form a peak further right."
	if s.Profile != nil {
		key = append(key, ink{color.Black, 1.5, "fitted model"})
		layers = append(layers, &plotter.Line{XYs: f.curve(s.Profile.Expected(f.last)), LineStyle: draw.LineStyle{Color: color.Black, Width: 1.5}})
		caption = "The slope on the left is errors, and is cut off. The genome forms a peak at its depth; the k-mers " +
			"that only some of its sets of chromosomes have form others, at half of that in a diploid. The figures hold if the line follows the peaks."
	}
	return drawn("read_spectrum.svg", caption, f.plot(s.k, layers, key), 280, svgplot.Margins{Top: 34, Right: 12})
}

// copyInks are by the copies in the assembly. The last is for all further numbers too.
var copyInks = []ink{
	{color.Gray{0x70}, swatch, "absent"}, {colors[0], swatch, "once"}, {colors[1], swatch, "twice"},
	{rgb(0x009e73), swatch, "3 times"}, {rgb(0xcc79a7), swatch, "more often"},
}

func (s *readSet) copiesFigure() figure {
	f, byCopies := s.frame(), s.Assessment.ByCopies
	// stacked[i] is the top of layer i.
	stacked := make([][]float64, len(copyInks))
	for layer := range stacked {
		stacked[layer] = make([]float64, f.last+1)
	}
	for copies, bins := range byCopies {
		for _, bin := range bins {
			for layer := min(copies, len(stacked)-1); layer < len(stacked) && bin.Multiplicity <= f.last; layer++ {
				stacked[layer][bin.Multiplicity] += float64(bin.Kmers)
			}
		}
	}
	var layers []plot.Plotter
	for layer, heights := range slices.Backward(stacked) {
		layers = append(layers, &plotter.Line{XYs: f.curve(heights), FillColor: copyInks[layer].Color})
	}
	return drawn("copy_spectrum.svg", "The same spectrum, stacked by how often the assembly has each k-mer. Grey under a peak is sequence that "+
		"the assembly lacks, as the other alleles of a diploid or polyploid are. Two copies under the main peak are false duplications.",
		f.plot(s.k, layers, copyInks), 280, svgplot.Margins{Top: 34, Right: 12})
}
