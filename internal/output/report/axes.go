package report

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

var (
	borderLine = draw.LineStyle{Color: color.Gray{0xb8}, Width: 0.5}
	gridLine   = draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.5}
)

// setLinear runs an axis from 0 to end, with round ticks that count in units.
func setLinear(axis *plot.Axis, end, unit float64) {
	var ticks plot.ConstantTicks
	for i, step := 0.0, findings.RoundStep(max(end/8, 1)); i*step <= end; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: strconv.FormatFloat(i*step/unit, 'f', -1, 64)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = 0, end, ticks
}

// setPositions runs an axis along a genome.
func setPositions(axis *plot.Axis, g *genome) {
	unit, size := unitFor(g.Outline.Bases)
	axis.Label.Text = shortened(g.text+g.mark, 40) + " (" + unit + ")"
	setLinear(axis, float64(g.Outline.Bases), size)
}

// setLog runs an axis over the powers of ten from 1 to past highest.
func setLog(axis *plot.Axis, highest float64) {
	decades := max(int(math.Ceil(math.Log10(highest))), 1)
	var ticks plot.ConstantTicks
	for decade := range decades + 1 {
		label := []string{"1", "10", "100"}[decade%3] + []string{"", "k", "M", "G", "T"}[decade/3]
		ticks = append(ticks, plot.Tick{Value: math.Pow10(decade), Label: label})
	}
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = 0.8, math.Pow10(decades), plot.LogScale{}, ticks
}

// recordMarks draws the borders between a genome's records, and the names that fit,
// along the top or, if vertical, down the right side.
type recordMarks struct {
	*layout
	vertical bool
}

func (m recordMarks) Plot(c draw.Canvas, p *plot.Plot) {
	at, y := p.Transforms(&c)
	if m.vertical {
		at = y
	}
	style := text.Style{Color: color.Gray{0x50}, Font: svgplot.Sans(8), XAlign: text.XCenter, Handler: p.TextHandler}
	for i, record := range m.order {
		start := m.starts[record]
		from, to := at(float64(start)), at(float64(start+m.Text.Len(record)))
		line := []vg.Point{{X: from, Y: c.Min.Y}, {X: from, Y: c.Max.Y}}
		place := vg.Point{X: (from + to) / 2, Y: c.Max.Y + 3}
		if m.vertical {
			line = []vg.Point{{X: c.Min.X, Y: from}, {X: c.Max.X, Y: from}}
			place, style.Rotation = vg.Point{X: c.Max.X + 3, Y: (from + to) / 2}, -math.Pi/2
		}
		if i > 0 && m.marksBorder(i) {
			c.StrokeLines(borderLine, line)
		}
		if name := fitted(m.Text.Name(record), to-from-2, style); name != "" {
			c.FillText(style, place, name)
		}
	}
	c.StrokeLines(borderLine, []vg.Point{c.Min, {X: c.Min.X, Y: c.Max.Y}, c.Max, {X: c.Max.X, Y: c.Min.Y}, c.Min})
}

// fitted returns a name, or as much of its end as fits in width, or "" if that is too
// little to tell.
func fitted(name string, width vg.Length, style text.Style) string {
	if width < style.Font.Size {
		return ""
	}
	letters := []rune(shortened(name, nameWidth))
	for cut := 0; cut == 0 || len(letters)-cut >= 6; cut++ {
		label := string(letters[cut:])
		if cut > 0 {
			label = "…" + label
		}
		if style.Width(label) <= width {
			return label
		}
	}
	return ""
}
