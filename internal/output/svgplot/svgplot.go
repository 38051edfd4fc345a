// Package svgplot gives plots one look, and writes them as SVG.
package svgplot

import (
	"bytes"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sans returns the font of all text.
func Sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// New returns an empty plot with labelled axes.
func New(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = Sans(11), Sans(10)
		axis.Label.Padding, axis.Padding = 4, 3
	}
	p.Legend.TextStyle.Font, p.Legend.Padding = Sans(10), 2
	return p
}

// Margins is the room around a plot, for record names and for the last tick labels.
type Margins struct{ Top, Right vg.Length }

// SVG returns a plot as a file.
func SVG(p *plot.Plot, width, height vg.Length, m Margins) ([]byte, error) {
	canvas := vgsvg.New(width, height)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, 2, -m.Right, 2, -m.Top))
	var svg bytes.Buffer
	_, err := canvas.WriteTo(&svg)
	return []byte(corrections.Replace(svg.String())), err
}

var corrections = strings.NewReplacer(
	// Arial and Helvetica have the same widths, and are on the machines that lack it.
	`style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
	// The library calls its PNG a JPEG, which only browsers forgive.
	`href="data:image/jpg;`, `href="data:image/png;`,
)
