package report

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// plottedAlignments is the most in a dot plot. Beside the exact pairs, they keep the page under 5 MB.
const plottedAlignments = plotted / 2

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
	longest := slices.Clone(c.oneToOne)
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
	if c.ref.outline.sequences > c.query.outline.sequences {
		draft, guide = d.x, d.y
	}
	if draft.outline.sequences > 1 {
		draft.follow(guide, longest, draft == d.y)
		caption += fmt.Sprintf(" The sequences of %s are ordered and turned to follow %s.", draft.name(), guide.name())
	}
	return d.figure("alignment_plot.svg", caption+bordersNote(d.x, d.y), true)
}

func (c *comparison) snpFigure() figure {
	// A window in which less aligns says little, and a single SNP there would tower over the rest.
	const leastShare, enoughBases = 0.2, 1000
	rate := func(window int) (perKilobase float64, isKnown bool) {
		start, end := c.examined.bounds(window)
		aligned := c.examined.covered[window]
		return 1000 * share(c.snps.covered[window], aligned), share(aligned, end-start) >= leastShare || aligned >= enoughBases
	}
	const lowestTop, headroom = 1, 1.05
	rates, unaligned := make([]float64, len(c.snps.covered)), make([]float64, len(c.snps.covered))
	for window := range rates {
		if own, isKnown := rate(window); isKnown {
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
	p.Add(c.snps.area(unaligned, color.Gray{0xe4}), c.snps.area(rates, colors[0]), recordMarks{along, false})
	setPositions(&p.X, c.ref)
	setLinear(&p.Y, top, 1)
	return drawn("snp_density.svg", fmt.Sprintf("SNPs per 1,000 aligned bases, in windows of %s. In grey windows, little or nothing aligns.%s",
		counted(c.snps.window, "base"), bordersNote(along)), p, 170, svgplot.Margins{Top: 16, Right: 12})
}

// area returns a track with a height for each window.
func (d density) area(heights []float64, fill color.Color) *plotter.Line {
	track := &plotter.Line{StepStyle: plotter.PostStep, FillColor: fill}
	for window, height := range heights {
		track.XYs = append(track.XYs, plotter.XY{X: float64(window * d.window), Y: height})
	}
	track.XYs = append(track.XYs, plotter.XY{X: float64(d.outline.bases), Y: heights[len(heights)-1]})
	return track
}
