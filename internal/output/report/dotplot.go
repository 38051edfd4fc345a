package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/output/svgplot"
	"github.com/sufseq/sufseq/saindex"
)

// A dotPlot is lines between two layouts. It is drawn here as SVG, and by dotplot.js for zooming.
type dotPlot struct {
	x, y  *layout
	lines []dotLine
	// The first of inks is drawn on top.
	inks []ink
}

type dotLine struct {
	x, y     saindex.Region
	reverse  bool
	identity float64
	ink      int
}

// isMirrored reports whether the plot is of one genome, and shows each line on both sides of the diagonal.
func (d *dotPlot) isMirrored() bool { return d.x == d.y }

func (d *dotPlot) figure(file, caption string, zooms bool) figure {
	p := svgplot.New("", "")
	p.Add(recordMarks{d.x, false}, recordMarks{d.y, true}, d)
	setPositions(&p.X, d.x.genome)
	setPositions(&p.Y, d.y.genome)
	f := drawn(file, caption, p, figureWidth, svgplot.Margins{Top: 34, Right: 16})
	if zooms {
		f.Zoom = d.data()
	}
	return f
}

func (d *dotPlot) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	// Snapping to a grid, and drawing each segment once, bounds the file's size.
	snap := func(x, y int) vg.Point {
		round := func(v vg.Length) vg.Length { return vg.Length(math.Round(float64(v)*2) / 2) }
		return vg.Point{X: round(toX(float64(x))), Y: round(toY(float64(y)))}
	}
	paths, isDrawn := make([]vg.Path, len(d.inks)), map[[2]vg.Point]bool{}
	add := func(l dotLine) {
		fromX, toX := d.x.at(l.x.Record, l.x.Start), d.x.at(l.x.Record, l.x.End)
		fromY, toY := d.y.at(l.y.Record, l.y.Start), d.y.at(l.y.Record, l.y.End)
		if l.reverse {
			fromY, toY = toY, fromY
		}
		// A stub at each end makes the shortest segment a dot that can be seen.
		stub := vg.Point{X: vg.Length(math.Copysign(0.5, float64(toX-fromX))), Y: vg.Length(math.Copysign(0.5, float64(toY-fromY)))}
		ends := [2]vg.Point{snap(fromX, fromY).Sub(stub), snap(toX, toY).Add(stub)}
		if !isDrawn[ends] {
			isDrawn[ends] = true
			paths[l.ink].Move(ends[0])
			paths[l.ink].Line(ends[1])
		}
	}
	for _, l := range d.lines {
		add(l)
		if d.isMirrored() {
			l.x, l.y = l.y, l.x
			add(l)
		}
	}
	if d.isMirrored() {
		c.StrokeLines(borderLine, []vg.Point{c.Min, c.Max})
	}
	for i, path := range slices.Backward(paths) {
		c.SetLineStyle(draw.LineStyle{Color: d.inks[i].Color, Width: d.inks[i].Width})
		c.Stroke(path)
	}
	keyOf(d.inks).Plot(c, p)
}
