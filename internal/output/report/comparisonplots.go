package report

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// plottedAlignments is the most in a dot plot. Beside the exact pairs, they keep the page under 5 MB.
const plottedAlignments = findings.MostDots / 2

// The shades of identity, darkest for the most alike, and the least identity of each but the last.
var (
	identityInks = []ink{
		{rgb(0x0d0887), 1.8, "≥ 99.5%"}, {rgb(0x6a00a8), 1.8, "98–99.5%"}, {rgb(0xb12a90), 1.8, "95–98%"},
		{rgb(0xe16462), 1.8, "90–95%"}, {rgb(0xf8953f), 1.8, "85–90%"}, {rgb(0xe9c51f), 1.8, "< 85%"},
	}
	identityFloors = []float64{99.5, 98, 95, 90, 85}
)

// classOf returns the first of descending floors that a value reaches, or their number.
func classOf(value float64, floors []float64) (class int) {
	for class < len(floors) && value < floors[class] {
		class++
	}
	return class
}

func (c *comparison) dotFigure() figure {
	longest := slices.Clone(c.OneToOne)
	slices.SortStableFunc(longest, func(a, b align.Alignment) int { return cmp.Compare(size(b.Ref), size(a.Ref)) })
	d := &dotPlot{x: newLayout(c.ref), y: newLayout(c.query), inks: identityInks}
	for _, a := range longest[:min(len(longest), plottedAlignments)] {
		d.lines = append(d.lines, dotLine{a.Ref, a.Query, a.Reverse, a.Identity(), classOf(a.Identity(), identityFloors)})
	}
	caption := "Each alignment is a line, coloured by its identity. A falling line is on the other strand."
	if len(longest) > plottedAlignments {
		caption += fmt.Sprintf(" The %s longest of %s are drawn.", number(plottedAlignments), number(len(longest)))
	}
	// The genome in more pieces is taken for the draft.
	draft, guide := d.y, d.x
	if c.ref.Outline.Sequences > c.query.Outline.Sequences {
		draft, guide = d.x, d.y
	}
	if draft.Outline.Sequences > 1 {
		draft.follow(guide, longest, draft == d.y)
		caption += fmt.Sprintf(" The sequences of %s are ordered and turned to follow %s.", draft.name(), guide.name())
	}
	return d.figure("alignment_plot.svg", caption+bordersNote(d.x, d.y), true)
}

func (c *comparison) snpFigure() figure {
	const lowestTop, headroom = 1, 1.05
	rates, unaligned := make([]float64, len(c.SNPs.Covered)), make([]float64, len(c.SNPs.Covered))
	for window := range rates {
		if own, isKnown := c.SNPRate(window); isKnown {
			rates[window] = own
		} else {
			unaligned[window] = 1
		}
	}
	if !slices.Contains(unaligned, 0) {
		return figure{Caption: "Too little aligns to show where the SNPs lie."}
	}
	top := headroom * max(slices.Max(rates), lowestTop)
	for window := range unaligned {
		unaligned[window] *= top
	}
	p, along := svgplot.New("", "SNPs per kb"), newLayout(c.ref)
	p.Add(area(c.SNPs, unaligned, color.Gray{0xe4}), area(c.SNPs, rates, colors[0]), recordMarks{along, false})
	setPositions(&p.X, c.ref)
	setLinear(&p.Y, top, 1)
	return drawn("snp_density.svg", fmt.Sprintf("SNPs, trusted or not, per 1,000 aligned bases, in windows of %s. In grey windows, little or nothing aligns.%s",
		counted(c.SNPs.Window, "base"), bordersNote(along)), p, 170, svgplot.Margins{Top: 16, Right: 12})
}

// area returns a track with a height for each window.
func area(d findings.Density, heights []float64, fill color.Color) *plotter.Line {
	track := &plotter.Line{StepStyle: plotter.PostStep, FillColor: fill}
	for window, height := range heights {
		track.XYs = append(track.XYs, plotter.XY{X: float64(window * d.Window), Y: height})
	}
	track.XYs = append(track.XYs, plotter.XY{X: float64(d.Bases), Y: heights[len(heights)-1]})
	return track
}
