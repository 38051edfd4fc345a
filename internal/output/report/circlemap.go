package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/svgplot"
	"github.com/sufseq/sufseq/saindex"
)

// A circleMap shows one circle, clockwise from its origin at the top.
type circleMap struct {
	*findings.Circle
	*genome
}

// The radii of the map's parts, in points.
const (
	arcRadius, ringRadius, ringWidth = 156, 168, 16
	rulerRadius                      = ringRadius + ringWidth/2
)

func (m circleMap) length() int { return m.Text.Len(m.Record) }

func (m circleMap) figure(number, minLength int) figure {
	caption := fmt.Sprintf("Each arc joins the two copies of an exact repeat of %d bases or more, and is as wide as they are long.", minLength)
	switch len(m.Pairs) {
	case 0:
		caption = fmt.Sprintf("The circle has no exact repeat of %d bases or more.", minLength)
	case findings.MostCircleRepeats:
		caption += fmt.Sprintf(" The %d longest are drawn, down to %s.", findings.MostCircleRepeats, counted(m.Pairs[findings.MostCircleRepeats-1].Length, "base"))
	}
	if m.Plastome != nil {
		caption += " LSC and SSC are the large and the small single-copy region, and IRb and IRa the inverted repeats."
	}
	p := svgplot.New("", "")
	p.HideAxes()
	p.Add(m)
	return drawn(fmt.Sprintf("circle_map_%d.svg", number), caption, p, 440, svgplot.Margins{Top: 34})
}

// A dial places the positions of a circle on a canvas.
type dial struct {
	draw.Canvas
	length float64
	style  text.Style
}

func (d dial) at(position float64, radius vg.Length) vg.Point {
	sine, cosine := math.Sincos(2 * math.Pi * position / d.length)
	return d.Center().Add(vg.Point{X: radius * vg.Length(sine), Y: radius * vg.Length(cosine)})
}

// follow goes on from the path's end, which is at from, along the circle.
func (d dial) follow(path *vg.Path, from, to float64, radius vg.Length) {
	const stepsInLap = 180
	steps := math.Ceil(stepsInLap * math.Abs(to-from) / d.length)
	for i := 1.0; i <= steps; i++ {
		path.Line(d.at(from+(to-from)*i/steps, radius))
	}
}

// bow goes on from the path's end, which is at from, through the inside. Near places get a shallow bow.
func (d dial) bow(path *vg.Path, from, to float64) {
	const shallowest = 0.8
	start, end := d.at(from, arcRadius), d.at(to, arcRadius)
	middle := start.Add(end).Scale(0.5).Sub(d.Center())
	nearness := vg.Length(math.Hypot(float64(middle.X), float64(middle.Y))) / arcRadius
	path.QuadTo(d.Center().Add(middle.Scale(shallowest*nearness*nearness*nearness)), end)
}

func (m circleMap) Plot(c draw.Canvas, p *plot.Plot) {
	d := dial{c, float64(m.length()), text.Style{Color: color.Black, Font: svgplot.Sans(10), XAlign: text.XCenter, YAlign: text.YCenter, Handler: p.TextHandler}}
	for _, pair := range slices.Backward(m.Pairs) {
		d.drawPair(pair)
	}
	d.drawRuler()
	if m.Plastome == nil {
		d.drawRegion(format.NamedRegion{Region: saindex.Region{End: m.length()}}, color.Gray{0xd9})
	} else {
		for i, region := range format.RegionsOf(*m.Plastome) {
			d.drawRegion(region, []color.Color{color.Gray{0xd9}, paleColors[1]}[i%2])
		}
	}
	keyOf(strandInks).Plot(c, p)
	d.style.XAlign = text.XRight
	c.FillText(d.style, vg.Point{X: c.Max.X - 4, Y: c.Max.Y + keyHeight}, shortened(m.Text.Name(m.Record), 40)+", "+counted(m.length(), "base"))
}

func (d dial) drawPair(pair saindex.Pair) {
	first, second, length := float64(pair.First.Start), float64(pair.Second.Start), float64(pair.Length)
	var path vg.Path
	path.Move(d.at(first, arcRadius))
	d.follow(&path, first, first+length, arcRadius)
	d.bow(&path, first+length, second)
	d.follow(&path, second, second+length, arcRadius)
	d.bow(&path, second+length, first)
	own := strandInks[strandOf(pair.Reverse)].Color
	fill, _ := color.NRGBAModel.Convert(own).(color.NRGBA)
	fill.A = 0x48
	d.SetColor(fill)
	d.Fill(path)
	d.SetLineStyle(draw.LineStyle{Color: own, Width: 0.5})
	d.Stroke(path)
}

func (d dial) drawRuler() {
	const ticks, tickLength, labelGap = 12, 4, 22
	unit, unitSize := unitFor(int(d.length))
	step := findings.RoundStep(max(d.length/ticks, 1))
	// A last tick close to the origin would run into its label.
	for position := 0.0; position < d.length-step/3; position += step {
		d.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.5}, []vg.Point{d.at(position, rulerRadius), d.at(position, rulerRadius+tickLength)})
		d.FillText(d.style, d.at(position, rulerRadius+labelGap), strconv.FormatFloat(position/unitSize, 'f', -1, 64)+" "+unit)
	}
}

func (d dial) drawRegion(region format.NamedRegion, shade color.Color) {
	start, end := float64(region.Start), float64(region.End)
	var path vg.Path
	path.Move(d.at(start, ringRadius))
	d.follow(&path, start, end, ringRadius)
	d.SetLineStyle(draw.LineStyle{Color: shade, Width: ringWidth})
	d.Stroke(path)
	// The name runs along the ring, and never stands on its head.
	middle, along := (start+end)/2, d.style
	along.Rotation = -math.Remainder(2*math.Pi*middle/d.length, math.Pi)
	d.FillText(along, d.at(middle, ringRadius), region.Name)
}
