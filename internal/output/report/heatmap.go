package report

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

// The most genomes whose cells have numbers, whose rows have names, and whose cells are shapes. Beyond
// that they are pixels, which keeps the page small.
const numberedGenomes, namedGenomes, shapedGenomes = 20, 70, 100

// heatShades go from the most alike to the least, and then to pairs that do not align. The first
// darkShades take white numbers.
var heatShades = []color.Color{rgb(0x08306b), rgb(0x0b559f), rgb(0x2b7bba), rgb(0x6baed6), rgb(0x9ecae1), rgb(0xcfe1f2), rgb(0xf3f0e8)}

const darkShades = 3

// A heatMap is a square of all pairs, in the order of the collection's tree.
type heatMap struct {
	*genomeSet
	// classOf returns the shade of a related pair, and spell its number.
	classOf func(collection.Pair) int
	spell   func(collection.Pair) string
	classes []string
}

// The isolates of an outbreak would all get one shade on the scale for species, so each map has a finer one.

func (c *genomeSet) identityFigure() figure {
	floors, decimals := []float64{99.9, 99, 98, 95, 90}, 1
	if c.Related[len(c.Related)-1].Identity >= floors[0] {
		floors, decimals = []float64{99.999, 99.997, 99.995, 99.99, 99.97}, 3
	}
	m := heatMap{
		genomeSet: c, classOf: func(p collection.Pair) int { return classOf(p.Identity, floors) },
		spell: func(p collection.Pair) string {
			unit := math.Pow10(decimals)
			return strconv.FormatFloat(math.Floor(unit*p.Identity)/unit, 'f', decimals, 64)
		},
	}
	for _, floor := range floors {
		m.classes = append(m.classes, fmt.Sprintf("≥ %v%%", floor))
	}
	m.classes = append(m.classes, "less")
	return m.figure("identity_map.svg", "The identity of each pair's own alignment, clustered by average linkage. "+
		"Bacteria of one species are mostly above 95%. The tree groups like genomes, and is no phylogeny.")
}

func (c *genomeSet) snpFigure() figure {
	limits := []int{10, 100, 1000, 10_000, 100_000}
	if !slices.ContainsFunc(c.Related, func(p collection.Pair) bool { return p.SNPs >= 1000 }) {
		limits = []int{5, 20, 50, 150, 300}
	}
	m := heatMap{
		genomeSet: c, spell: func(p collection.Pair) string { return abridged(p.SNPs) },
		classOf: func(p collection.Pair) int {
			class, _ := slices.BinarySearch(limits, p.SNPs+1)
			return class
		},
	}
	for _, limit := range limits {
		m.classes = append(m.classes, "< "+number(limit))
	}
	m.classes = append(m.classes, "more")
	return m.figure("snp_map.svg", "The SNPs in each pair's own alignment, in the same order. No other genome changes a pair's number.")
}

func (m heatMap) figure(file, caption string) figure {
	p := svgplot.New("", "")
	p.HideAxes()
	var key []ink
	for i, label := range append(m.classes, "unrelated") {
		key = append(key, ink{heatShades[i], swatch, label})
	}
	p.Add(m, keyOf(key))
	if len(m.labels) > namedGenomes {
		caption += " There are too many genomes to name; clusters.tsv has their order."
	}
	const keyRoom = 34
	nameRoom := m.nameRoom(m.style(p))
	return drawn(file, caption, p, m.side(nameRoom)+nameRoom+keyRoom, svgplot.Margins{Top: keyRoom})
}

const treeWidth = 56

func (m heatMap) style(p *plot.Plot) text.Style {
	const largest, roomOfAll = 9, 350
	return text.Style{Color: color.Black, Font: svgplot.Sans(min(largest, roomOfAll/vg.Length(len(m.labels)))), YAlign: text.YCenter, Handler: p.TextHandler}
}

func (m heatMap) nameOf(genome int) string { return shortened(m.labels[genome].name(), 26) }

func (m heatMap) nameRoom(style text.Style) (widest vg.Length) {
	for genome := 0; genome < len(m.labels) && len(m.labels) <= namedGenomes; genome++ {
		widest = max(widest, style.Width(m.nameOf(genome)))
	}
	return widest + 12
}

func (m heatMap) side(nameRoom vg.Length) vg.Length {
	const largestCell = 44
	return min(figureWidth-treeWidth-nameRoom-4, largestCell*vg.Length(len(m.labels)))
}

func (m heatMap) shadeOf(a, b int) int {
	if pair := m.At(a, b); pair.IsLinked {
		return m.classOf(pair)
	}
	return len(heatShades) - 1
}

// A square places the cells, by row from the top and by column.
type square struct {
	draw.Canvas
	cell  vg.Length
	order []int
}

func (s square) at(row, column float64) vg.Point {
	return vg.Point{X: s.Min.X + treeWidth + s.cell*vg.Length(column), Y: s.Max.Y - s.cell*vg.Length(row)}
}

func (m heatMap) Plot(c draw.Canvas, p *plot.Plot) {
	style, n := m.style(p), len(m.labels)
	s := square{c, m.side(m.nameRoom(style)) / vg.Length(n), m.Tree.Leaves()}
	if n <= shapedGenomes {
		m.drawCells(s)
	} else {
		m.drawPixels(s)
	}
	if n <= numberedGenomes {
		m.drawNumbers(s, style)
	}
	var branches vg.Path
	s.addBranches(&branches, m.Tree, 0, m.Tree.Distance)
	c.SetLineStyle(draw.LineStyle{Color: color.Gray{0x50}, Width: min(0.7, s.cell)})
	c.Stroke(branches)
	below := style
	below.Rotation = -math.Pi / 2
	for i := 0; i < n && n <= namedGenomes; i++ {
		middle := float64(i) + 0.5
		c.FillText(style, s.at(middle, float64(n)).Add(vg.Point{X: 4}), m.nameOf(s.order[i]))
		c.FillText(below, s.at(float64(n), middle).Sub(vg.Point{Y: 4}), m.nameOf(s.order[i]))
	}
}

func (m heatMap) drawCells(s square) {
	paths := make([]vg.Path, len(heatShades))
	for row, a := range s.order {
		for column, b := range s.order {
			cell := vg.Rectangle{Min: s.at(float64(row+1), float64(column)), Max: s.at(float64(row), float64(column+1))}
			paths[m.shadeOf(a, b)] = append(paths[m.shadeOf(a, b)], cell.Path()...)
		}
	}
	for shade, path := range paths {
		s.SetColor(heatShades[shade])
		s.Fill(path)
	}
}

func (m heatMap) drawPixels(s square) {
	const pixels = 1500
	n := len(s.order)
	picture := image.NewPaletted(image.Rect(0, 0, pixels, pixels), heatShades)
	for y := range pixels {
		for x := range pixels {
			picture.SetColorIndex(x, y, uint8(m.shadeOf(s.order[y*n/pixels], s.order[x*n/pixels])))
		}
	}
	s.DrawImage(vg.Rectangle{Min: s.at(float64(n), 0), Max: s.at(0, float64(n))}, picture)
}

func (m heatMap) drawNumbers(s square, style text.Style) {
	const usualDigits, digitWidth = 4, 0.7
	digits := vg.Length(max(len(m.spell(m.Related[0])), usualDigits))
	style.XAlign, style.Font.Size = text.XCenter, min(style.Font.Size, s.cell/(digits*digitWidth))
	for row, a := range s.order {
		for column, b := range s.order {
			pair := m.At(a, b)
			if a == b || !pair.IsLinked {
				continue
			}
			style.Color = color.Black
			if m.classOf(pair) < darkShades {
				style.Color = color.White
			}
			s.FillText(style, s.at(float64(row)+0.5, float64(column)+0.5), m.spell(pair))
		}
	}
}

// addBranches adds the tree of a cluster whose rows start at first, and returns its node. Depth goes by the
// square root of distance, so that the branching of near genomes shows beside unrelated ones.
func (s square) addBranches(path *vg.Path, c *findings.Cluster, first int, deepest float64) vg.Point {
	const gap = 3
	node := s.at(float64(first)+0.5, 0).Sub(vg.Point{X: gap})
	if c.Left == nil {
		return node
	}
	upper, lower := s.addBranches(path, c.Left, first, deepest), s.addBranches(path, c.Right, first+c.Left.Size, deepest)
	node.X -= (treeWidth - 2*gap) * vg.Length(math.Sqrt(c.Distance/max(deepest, math.SmallestNonzeroFloat64)))
	node.Y = (upper.Y + lower.Y) / 2
	path.Move(upper)
	path.Line(vg.Point{X: node.X, Y: upper.Y})
	path.Line(vg.Point{X: node.X, Y: lower.Y})
	path.Line(lower)
	return node
}
