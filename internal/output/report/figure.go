package report

import (
	"bytes"
	"cmp"
	"html/template"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// figureWidth is in points, and fits an A4 page at full size.
const figureWidth = 520

// A figure has no SVG if there is nothing to draw. Its caption then says so.
type figure struct {
	File, Caption string
	SVG           []byte
	// Zoom, if not nil, lets the page's script draw the figure anew.
	Zoom *zoomData
	// Leaves counts the names of a tree. One that IsTall scrolls on a screen, and is not printed.
	Leaves int
	IsTall bool
	err    error
}

func drawn(file, caption string, p *plot.Plot, height vg.Length, margins svgplot.Margins) figure {
	svg, err := svgplot.SVG(p, figureWidth, height, margins)
	return figure{File: file, Caption: caption, SVG: svg, err: err}
}

func (f figure) write(w io.Writer) error {
	_, err := w.Write(f.SVG)
	return cmp.Or(f.err, err)
}

// Inline returns the figure as an element. The plotting library has escaped its text.
func (f figure) Inline() template.HTML {
	_, element, _ := bytes.Cut(f.SVG, []byte("<svg"))
	return template.HTML("<svg" + string(element))
}

func rgb(hex uint32) color.Color {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// The blue and the vermilion of Okabe and Ito, which stay apart in every kind of colour
// blindness. They tell two genomes, or two strands, apart.
var (
	colors     = [2]color.Color{rgb(0x0072b2), rgb(0xd55e00)}
	paleColors = [2]color.Color{rgb(0x8cc0dc), rgb(0xecb68c)}
)

// An ink is a way to draw, and what the key calls it, if anything.
type ink struct {
	Color color.Color
	Width vg.Length
	Label string
}

// swatch is the width of an ink that fills areas.
const swatch = 9

// strandInks are by strandOf, and then the same for the pairs that stand back.
var strandInks = []ink{{colors[0], 1.6, "direct (+)"}, {colors[1], 1.6, "inverted (−)"}, {paleColors[0], 0.9, ""}, {paleColors[1], 0.9, ""}}

func strandOf(reverse bool) int {
	if reverse {
		return 1
	}
	return 0
}

// keyHeight is how far above a plot its key stands.
const keyHeight = 24

// keyOf draws a key, in one row above the plot.
type keyOf []ink

func (k keyOf) Plot(c draw.Canvas, p *plot.Plot) {
	const mark, gap = 12, 4
	style := text.Style{Color: color.Black, Font: svgplot.Sans(9), YAlign: text.YCenter, Handler: p.TextHandler}
	at := vg.Point{X: c.Min.X, Y: c.Max.Y + keyHeight}
	for _, own := range k {
		if own.Label == "" {
			continue
		}
		c.StrokeLines(draw.LineStyle{Color: own.Color, Width: max(own.Width, 2)}, []vg.Point{at, at.Add(vg.Point{X: mark})})
		c.FillText(style, at.Add(vg.Point{X: mark + gap}), own.Label)
		at.X += mark + 4*gap + style.Width(own.Label)
	}
}
