package report

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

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

// A heatMap is a square of all pairs, beside a tree.
type heatMap struct {
	*genomeSet
	// order starts with the leaves of tree. stretch takes a share of its depth to a share of its width.
	tree    *collection.Node
	order   []int
	stretch func(float64) float64
	// classOf returns the shade of a related pair, and spell its number.
	classOf func(collection.Pair) int
	spell   func(collection.Pair) string
	classes []string
}

func (m heatMap) figure(file, caption, orderFile string) figure {
	p := svgplot.New("", "")
	p.HideAxes()
	var key []ink
	for i, label := range append(m.classes, "not compared") {
		key = append(key, ink{heatShades[i], swatch, label})
	}
	if len(m.order) > namedGenomes {
		caption += m.leaveOutLoners()
	}
	if len(m.order) > namedGenomes {
		caption += " There are too many to name; " + orderFile + " has their order."
	}
	p.Add(m, keyOf(key))
	const keyRoom = 34
	nameRoom := m.nameRoom(m.style(p))
	return drawn(file, caption, p, m.side(nameRoom)+nameRoom+keyRoom, svgplot.Margins{Top: keyRoom})
}

// leaveOutLoners takes the genomes without a link off the map, where they could be most of it, and says so.
func (m *heatMap) leaveOutLoners() (note string) {
	isLoner := func(genome int) bool { return m.Members[genome].Nearest == findings.None }
	m.tree, m.order = pruned(m.tree, isLoner), slices.DeleteFunc(slices.Clone(m.order), isLoner)
	if len(m.order) == len(m.labels) {
		return ""
	}
	return fmt.Sprintf(" The map leaves out %s that could be compared with no other.", counted(len(m.labels)-len(m.order), "genome"))
}

const treeWidth = 56

func (m heatMap) style(p *plot.Plot) text.Style {
	const largest, roomOfAll = 9, 350
	return text.Style{Color: color.Black, Font: svgplot.Sans(min(largest, roomOfAll/vg.Length(len(m.order)))), YAlign: text.YCenter, Handler: p.TextHandler}
}

func (m heatMap) nameOf(genome int) string { return shortened(m.labels[genome].name(), 26) }

func (m heatMap) nameRoom(style text.Style) (widest vg.Length) {
	for i := 0; i < len(m.order) && len(m.order) <= namedGenomes; i++ {
		widest = max(widest, style.Width(m.nameOf(m.order[i])))
	}
	return widest + 12
}

func (m heatMap) side(nameRoom vg.Length) vg.Length {
	const largestCell = 44
	return min(figureWidth-treeWidth-nameRoom-4, largestCell*vg.Length(len(m.order)))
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
	style, n := m.style(p), len(m.order)
	s := square{c, m.side(m.nameRoom(style)) / vg.Length(n), m.order}
	if n <= shapedGenomes {
		m.drawCells(s)
	} else {
		m.drawPixels(s)
	}
	if n <= numberedGenomes {
		m.drawNumbers(s, style)
	}
	m.drawTree(s)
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
	digits := vg.Length(max(len(m.spell(m.Closest[0])), usualDigits))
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

func (m heatMap) drawTree(s square) {
	const gap = 3
	deepest := max(depthOf(m.tree), math.SmallestNonzeroFloat64)
	d := dendrogram{at: func(depth float64, row int) vg.Point {
		return vg.Point{X: s.Min.X + gap + (treeWidth-2*gap)*vg.Length(m.stretch(depth/deepest)), Y: s.at(float64(row)+0.5, 0).Y}
	}}
	d.trace(m.tree, 0)
	d.stroke(s.Canvas, s.cell)
}
