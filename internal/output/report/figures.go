package report

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/output/svgplot"
	"github.com/sufseq/sufseq/saindex"
)

// figureWidth is in points, and fits an A4 page at full size.
const figureWidth = 520

// A figure has no SVG if there is nothing to draw. Its caption then says so.
type figure struct {
	File, Caption string
	SVG           []byte
}

// legend ends in no-break spaces, since the library sets a label close to its mark.
func (g *genome) legend() string { return shortened(g.label+g.mark, 40) + "\u00a0\u00a0" }

func grid() *plotter.Grid { return &plotter.Grid{Vertical: gridLine, Horizontal: gridLine} }

func (r *Report) spectrumFigure() (f figure, err error) {
	p := svgplot.New(fmt.Sprintf("Times that a %d-mer occurs", r.K), fmt.Sprintf("Distinct %d-mers", r.K))
	p.Add(grid())
	var highest plotter.XY
	for i, g := range r.genomes {
		var points plotter.XYs
		drawn := map[[2]int]bool{}
		for _, bin := range g.spectrum {
			point := plotter.XY{X: float64(bin.Multiplicity), Y: float64(bin.Kmers)}
			highest = plotter.XY{X: max(highest.X, point.X), Y: max(highest.Y, point.Y)}
			// Of points that would lie on each other, one is drawn.
			if cell := [2]int{int(100 * math.Log10(point.X)), int(30 * math.Log10(point.Y))}; !drawn[cell] {
				drawn[cell], points = true, append(points, point)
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
		return figure{Caption: fmt.Sprintf("There is no %d-mer to count.", r.K)}, nil
	}
	p.Legend.Top = true
	setLog(&p.X, highest.X)
	setLog(&p.Y, highest.Y)
	f = figure{File: "kmer_spectrum.svg", Caption: "How many k-mers occur once, twice and so on, on log axes. " +
		"In an assembly, points to the right are repeats; in reads, the main peak is the depth of coverage."}
	f.SVG, err = svgplot.SVG(p, figureWidth, 260, svgplot.Margins{Top: 8, Right: 12})
	return f, err
}

func (r *Report) uniquenessFigure() (f figure, err error) {
	p := svgplot.New("k (bases)", "Unique k-mers (%)")
	p.Add(grid())
	f.Caption = fmt.Sprintf("There is no k-mer of %d bases or more.", lowK)
	for i, g := range r.genomes {
		line := &plotter.Line{LineStyle: draw.LineStyle{Color: colors[i], Width: 1.5, Dashes: [][]vg.Length{nil, {5, 3}}[i]}}
		for _, s := range g.sweep {
			if s.Total > 0 {
				f.File, line.XYs = "kmer_uniqueness.svg", append(line.XYs, plotter.XY{X: float64(s.K), Y: 100 * share(s.Unique, s.Total)})
			}
		}
		if len(line.XYs) > 0 {
			p.Add(line)
			p.Legend.Add(g.legend(), line)
		}
	}
	if f.File == "" {
		return f, nil
	}
	setLinear(&p.X, highK, 1)
	setLinear(&p.Y, 101, 1)
	p.Legend.YOffs, p.Legend.XOffs = 6, -6
	f.Caption = "The share of positions whose k-mer occurs only there. " +
		"It is the share at which an error-free read or probe of k bases can be placed for certain."
	f.SVG, err = svgplot.SVG(p, figureWidth, 230, svgplot.Margins{Top: 8, Right: 12})
	return f, err
}

// bordersNote explains the marks of the records of genomes.
func bordersNote(genomes ...*genome) (note string) {
	for _, g := range genomes {
		if g.hasUnmarkedRecords() {
			return " Sequences lie end to end; only long ones are separated by grey lines."
		}
		if g.Text.Records() > 1 {
			note = " Sequences lie end to end, separated by grey lines."
		}
	}
	return note
}

func (r *Report) densityFigure(i int) (f figure, err error) {
	g := r.genomes[i]
	if g.repeated == 0 {
		return figure{Caption: fmt.Sprintf("%s has no repeat of %d bases or more.", g.name(), r.MinLength)}, nil
	}
	p := svgplot.New("", "In repeats (%)")
	area := &plotter.Line{StepStyle: plotter.PostStep, FillColor: colors[i]}
	for w, covered := range g.density.covered {
		start := w * g.density.window
		area.XYs = append(area.XYs, plotter.XY{X: float64(start), Y: 100 * share(covered, min(g.density.window, g.stats.Bases-start))})
	}
	area.XYs = append(area.XYs, plotter.XY{X: float64(g.stats.Bases), Y: area.XYs[len(area.XYs)-1].Y})
	p.Add(area, recordMarks{g, false})
	setPositions(&p.X, g)
	setLinear(&p.Y, 100, 1)
	f = figure{File: "repeat_density_" + sides[i] + ".svg", Caption: fmt.Sprintf(
		"The share of each window of %s in %s that lies in an exact repeat of %d bases or more.%s",
		counted(g.density.window, "base"), g.name(), r.MinLength, bordersNote(g))}
	f.SVG, err = svgplot.SVG(p, figureWidth, 170, svgplot.Margins{Top: 16, Right: 12})
	return f, err
}

// sides name the genomes in the names of files.
var sides = [2]string{"a", "b"}

func (r *Report) dotFigure() (f figure, err error) {
	a, b, noun := r.genomes[0], r.genomes[len(r.genomes)-1], "match"
	if a == b {
		noun = "repeat"
	}
	pairs, chosen := r.dots, fmt.Sprintf("All of %d bases or more are drawn.", r.MinLength)
	switch {
	case len(pairs) == plotted:
		chosen = fmt.Sprintf("The %s longest are drawn, down to %s.", number(plotted), counted(pairs[plotted-1].Length, "base"))
	case len(pairs) == 0:
		pairs = r.common
		if a == b {
			pairs = a.repeats
		}
		chosen = fmt.Sprintf("None has %d bases, so the longest are drawn, which may be chance.", r.MinLength)
	}
	if len(pairs) == 0 {
		return figure{Caption: "There is no " + noun + " to plot."}, nil
	}
	if len(pairs) > emphasised {
		chosen += " Those after the " + number(emphasised) + " longest are paler."
	}
	p := svgplot.New("", "")
	p.Add(recordMarks{a, false}, recordMarks{b, true}, dots{pairs, a, b})
	setPositions(&p.X, a)
	setPositions(&p.Y, b)
	f = figure{File: "dot_plot.svg", Caption: "Each exact " + noun + " is a line or a dot: direct ones are blue and rise, " +
		"inverted ones are orange and fall. " + chosen + bordersNote(a, b)}
	f.SVG, err = svgplot.SVG(p, figureWidth, figureWidth, svgplot.Margins{Top: 34, Right: 16})
	return f, err
}

// emphasised is the number of longest pairs that stand out from the rest.
const emphasised = 1000

// dots draws pairs, and their key above the plot. Within one genome each is drawn on
// both sides of the diagonal.
type dots struct {
	pairs []saindex.Pair
	a, b  *genome
}

func (d dots) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	// Snapping to a grid, and drawing each segment once, bounds the file's size.
	snap := func(x, y int) vg.Point {
		round := func(v vg.Length) vg.Length { return vg.Length(math.Round(float64(v)*2) / 2) }
		return vg.Point{X: round(toX(float64(x))), Y: round(toY(float64(y)))}
	}
	if d.a == d.b {
		c.StrokeLines(borderLine, []vg.Point{c.Min, c.Max})
	}
	var strong, pale [2]vg.Path
	paths, drawn := &strong, map[[2]vg.Point]bool{}
	add := func(x, y int, pair saindex.Pair) {
		strand, ends := 0, [2]vg.Point{snap(x, y), snap(x+pair.Length, y+pair.Length)}
		if pair.Reverse {
			strand, ends = 1, [2]vg.Point{snap(x, y+pair.Length), snap(x+pair.Length, y)}
		}
		// A stub at each end makes the shortest segment a dot that can be seen.
		stub := vg.Point{X: 0.5, Y: vg.Length(0.5 - float64(strand))}
		ends = [2]vg.Point{ends[0].Sub(stub), ends[1].Add(stub)}
		if !drawn[ends] {
			drawn[ends] = true
			paths[strand].Move(ends[0])
			paths[strand].Line(ends[1])
		}
	}
	for i, pair := range d.pairs {
		if i == emphasised {
			paths = &pale
		}
		x, y := d.a.offset(pair.First), d.b.offset(pair.Second)
		add(x, y, pair)
		if d.a == d.b {
			add(y, x, pair)
		}
	}
	for strand, path := range pale {
		c.SetLineStyle(draw.LineStyle{Color: paleColors[strand], Width: 0.9})
		c.Stroke(path)
	}
	for strand, label := range []string{"direct (+)", "inverted (−)"} {
		key := vg.Point{X: c.Min.X + vg.Length(90*strand), Y: c.Max.Y + 24}
		rise := vg.Length(4 - 8*strand)
		strong[strand].Move(key.Sub(vg.Point{Y: rise}))
		strong[strand].Line(key.Add(vg.Point{X: 8, Y: rise}))
		c.SetLineStyle(draw.LineStyle{Color: colors[strand], Width: 1.6})
		c.Stroke(strong[strand])
		c.FillText(p.Legend.TextStyle, key.Add(vg.Point{X: 13, Y: -5}), label)
	}
}
