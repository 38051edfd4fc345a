package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// legend ends in no-break spaces, since the library sets a label close to its mark.
func (g *genome) legend() string { return shortened(g.text+g.mark, 40) + "\u00a0\u00a0" }

func grid() *plotter.Grid { return &plotter.Grid{Vertical: gridLine, Horizontal: gridLine} }

func (r *Report) spectrumFigure() figure {
	p := svgplot.New(fmt.Sprintf("Times that a %d-mer occurs", r.K), fmt.Sprintf("Distinct %d-mers", r.K))
	p.Add(grid())
	var highest plotter.XY
	for i, g := range r.genomes {
		var points plotter.XYs
		isDrawn := map[[2]int]bool{}
		for _, bin := range g.Spectrum {
			point := plotter.XY{X: float64(bin.Multiplicity), Y: float64(bin.Kmers)}
			highest = plotter.XY{X: max(highest.X, point.X), Y: max(highest.Y, point.Y)}
			// Of points that would lie on each other, one is drawn.
			if cell := [2]int{int(100 * math.Log10(point.X)), int(30 * math.Log10(point.Y))}; !isDrawn[cell] {
				isDrawn[cell], points = true, append(points, point)
			}
		}
		// The second genome's points are smaller, so that the first's show behind them.
		scatter := &plotter.Scatter{XYs: points, GlyphStyle: []draw.GlyphStyle{
			{Color: colors[0], Radius: 2.8, Shape: draw.BoxGlyph{}}, {Color: colors[1], Radius: 1.7, Shape: draw.CircleGlyph{}},
		}[i]}
		p.Add(scatter)
		p.Legend.Add(g.legend(), scatter)
	}
	if highest.X == 0 {
		return figure{Caption: fmt.Sprintf("There is no %d-mer to count.", r.K)}
	}
	p.Legend.Top = true
	setLog(&p.X, highest.X)
	setLog(&p.Y, highest.Y)
	return drawn("kmer_spectrum.svg", "How many k-mers occur once, twice and so on, on log axes. "+
		"In an assembly, points to the right are repeats.", p, 260, svgplot.Margins{Top: 8, Right: 12})
}

func (r *Report) uniquenessFigure() figure {
	if !slices.ContainsFunc(r.genomes, func(g *genome) bool { return len(g.Sweep) > 0 && g.Sweep[0].Total > 0 }) {
		return figure{Caption: fmt.Sprintf("There is no k-mer of %d bases or more.", findings.LowK)}
	}
	p := svgplot.New("k (bases)", "Unique k-mers (%)")
	p.Add(grid())
	for i, g := range r.genomes {
		line := &plotter.Line{LineStyle: draw.LineStyle{Color: colors[i], Width: 1.5, Dashes: [][]vg.Length{nil, {5, 3}}[i]}}
		for _, s := range g.Sweep {
			if s.Total > 0 {
				line.XYs = append(line.XYs, plotter.XY{X: float64(s.K), Y: 100 * share(s.Unique, s.Total)})
			}
		}
		if len(line.XYs) > 0 {
			p.Add(line)
			p.Legend.Add(g.legend(), line)
		}
	}
	setLinear(&p.X, findings.HighK, 1)
	setLinear(&p.Y, 101, 1)
	p.Legend.YOffs, p.Legend.XOffs = 6, -6
	return drawn("kmer_uniqueness.svg", "The share of positions whose k-mer occurs only there. "+
		"It is the share at which an error-free read or probe of k bases can be placed for certain.", p, 230, svgplot.Margins{Top: 8, Right: 12})
}

func (r *Report) densityFigure(i int) figure {
	g := r.genomes[i]
	if g.Repeated == 0 {
		return figure{Caption: fmt.Sprintf("%s has no repeat of %d bases or more.", g.name(), r.MinLength)}
	}
	var shares []float64
	for window := range g.Density.Covered {
		shares = append(shares, 100*g.Density.Share(window))
	}
	p, along := svgplot.New("", "In repeats (%)"), newLayout(g)
	p.Add(area(g.Density, shares, colors[i]), recordMarks{along, false})
	setPositions(&p.X, g)
	setLinear(&p.Y, 100, 1)
	caption := fmt.Sprintf("The share of each window of %s in %s that lies in an exact repeat of %d bases or more.%s",
		counted(g.Density.Window, "base"), g.name(), r.MinLength, bordersNote(along))
	return drawn("repeat_density_"+sides[i]+".svg", caption, p, 170, svgplot.Margins{Top: 16, Right: 12})
}

// sides name the genomes in the names of files.
var sides = [2]string{"a", "b"}

// emphasised is the number of longest pairs that stand out from the rest.
const emphasised = 1000

// dotFigure zooms for one genome. For two, the plot of their alignments does.
func (r *Report) dotFigure() figure {
	a, b := r.genomes[0], r.genomes[len(r.genomes)-1]
	d := &dotPlot{x: newLayout(a), inks: strandInks}
	noun, longest := "repeat", a.Repeats
	d.y = d.x
	if a != b {
		noun, longest, d.y = "match", r.Common, newLayout(b)
	}
	pairs, chosen := r.Dots, fmt.Sprintf("All of %d bases or more are drawn.", r.MinLength)
	switch {
	case len(longest) == 0:
		return figure{Caption: "There is no " + noun + " to plot."}
	case len(pairs) == findings.MostDots:
		chosen = fmt.Sprintf("The %s longest are drawn, down to %s.", number(len(pairs)), counted(pairs[len(pairs)-1].Length, "base"))
	case len(pairs) == 0:
		pairs, chosen = longest, fmt.Sprintf("None has %d bases, so the longest are drawn, which may be chance.", r.MinLength)
	}
	if len(pairs) > emphasised {
		chosen += " Those after the " + number(emphasised) + " longest are paler."
	}
	for i, whole := range pairs {
		ink := strandOf(whole.Reverse)
		if i >= emphasised {
			ink += len(colors)
		}
		for _, p := range format.SplitAtOrigins(a.Text, b.Text, whole) {
			d.lines = append(d.lines, dotLine{format.RegionAt(p.First, p.Length), format.RegionAt(p.Second, p.Length), p.Reverse, 100, ink})
		}
	}
	return d.figure("dot_plot.svg", "Each exact "+noun+" is a line or a dot: direct ones are blue and rise, "+
		"inverted ones are orange and fall. "+chosen+bordersNote(d.x, d.y), a == b)
}
