package report

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/svgplot"
)

const (
	// printedLeaves is the most whose names fit on a sheet of paper.
	printedLeaves = 55
	// nameHeight is that of a leaf with its name, and overviewHeight that of all leaves without.
	nameHeight, overviewHeight = 12, 400
	// The scale stands above the tree, and the clusters' numbers to its right.
	scaleRoom, clusterRoom = 30, 64
)

var (
	branchColor = color.Gray{0x40}
	// bandColors take turns, so that neighbouring clusters stay apart.
	bandColors = [2]color.Color{rgb(0xd9eaf4), rgb(0xf9e4d3)}
)

// depthOf returns the length of the longest path from a node down to a leaf.
func depthOf(node *collection.Node) (depth float64) {
	for _, child := range node.Children {
		depth = max(depth, child.Length+depthOf(child))
	}
	return depth
}

// pruned returns a copy of a tree without some genomes, or nil if none is left.
func pruned(node *collection.Node, isLeftOut func(genome int) bool) *collection.Node {
	kept := &collection.Node{Genome: node.Genome, Length: node.Length}
	for _, child := range node.Children {
		if own := pruned(child, isLeftOut); own != nil {
			kept.Children = append(kept.Children, own)
		}
	}
	if len(kept.Children) == 0 && (len(node.Children) > 0 || isLeftOut(node.Genome)) {
		return nil
	}
	return kept
}

// A dendrogram traces a tree from left to right, with a row for each leaf.
type dendrogram struct {
	// at places a depth below the root, in the middle of a row.
	at       func(depth float64, row int) vg.Point
	branches vg.Path
	tips     []vg.Point
}

// trace adds all that hangs from a node at some depth, and returns where that node is.
func (d *dendrogram) trace(node *collection.Node, depth float64) vg.Point {
	own := d.at(depth, len(d.tips))
	if len(node.Children) == 0 {
		d.tips = append(d.tips, own)
		return own
	}
	var ends []vg.Point
	for _, child := range node.Children {
		ends = append(ends, d.trace(child, depth+child.Length))
	}
	for _, end := range ends {
		d.branches.Move(end)
		d.branches.Line(vg.Point{X: own.X, Y: end.Y})
	}
	first, last := ends[0], ends[len(ends)-1]
	d.branches.Move(vg.Point{X: own.X, Y: first.Y})
	d.branches.Line(vg.Point{X: own.X, Y: last.Y})
	return vg.Point{X: own.X, Y: (first.Y + last.Y) / 2}
}

func (d *dendrogram) stroke(c draw.Canvas, rowHeight vg.Length) {
	const thinnest, thickest = 0.25, 0.8
	c.SetLineStyle(draw.LineStyle{Color: branchColor, Width: min(max(rowHeight/2, thinnest), thickest)})
	c.Stroke(d.branches)
}

// A treePlot is the collection's tree, with a band behind each cluster.
type treePlot struct {
	*genomeSet
	leaves    []int
	rowHeight vg.Length
}

// treeFigures returns the tree with its names. One that is too tall for paper comes after an overview.
func (c *genomeSet) treeFigures() []figure {
	const method = "Neighbour joining on trusted SNPs, drawn from its midpoint, which need not be the ancestor. Bands mark the clusters."
	leaves := findings.Leaves(c.Rooted)
	named := treePlot{c, leaves, nameHeight}.figure("tree.svg", method)
	named.Leaves = len(leaves)
	if len(leaves) <= printedLeaves {
		return []figure{named}
	}
	named.IsTall, named.Caption = true, "The same tree with its names."
	overview := treePlot{c, leaves, overviewHeight / vg.Length(len(leaves))}
	return []figure{overview.figure("tree_overview.svg", method+" tree.svg has the names."), named}
}

func (t treePlot) figure(file, caption string) figure {
	const below = 6
	p := svgplot.New("", "")
	p.HideAxes()
	p.Add(t)
	return drawn(file, caption, p, t.rowHeight*vg.Length(len(t.leaves))+scaleRoom+below, svgplot.Margins{Top: scaleRoom})
}

// Plot draws the names before any other text, which the page's search relies on.
func (t treePlot) Plot(c draw.Canvas, p *plot.Plot) {
	// A reader who lacks our font may get a wider one.
	const gap, narrowest, widerFont = 4, 80, 1.15
	style := text.Style{Color: color.Black, Font: svgplot.Sans(9), YAlign: text.YCenter, Handler: p.TextHandler}
	var names []string
	var nameRoom vg.Length
	for i := 0; i < len(t.leaves) && t.rowHeight >= nameHeight; i++ {
		names = append(names, t.labels[t.leaves[i]].name())
		nameRoom = max(nameRoom, widerFont*style.Width(names[i]))
	}
	deepest := max(depthOf(t.Rooted), 1)
	perSNP := max(c.Size().X-nameRoom-clusterRoom-3*gap, narrowest) / vg.Length(deepest)
	d := dendrogram{at: func(depth float64, row int) vg.Point {
		return vg.Point{X: c.Min.X + gap + perSNP*vg.Length(depth), Y: c.Max.Y - t.rowHeight*(vg.Length(row)+0.5)}
	}}
	d.trace(t.Rooted, 0)
	bands := t.bands(c)
	for i, b := range bands {
		c.SetColor(bandColors[i%len(bandColors)])
		c.Fill(b.Path())
	}
	d.stroke(c, t.rowHeight)
	for i, name := range names {
		c.FillText(style, d.tips[i].Add(vg.Point{X: gap}), name)
	}
	step := findings.RoundStep(max(deepest/10, 1))
	start := vg.Point{X: c.Min.X + gap, Y: c.Max.Y + scaleRoom/2}
	end := start.Add(vg.Point{X: perSNP * vg.Length(step)})
	c.StrokeLines(draw.LineStyle{Color: color.Black, Width: 1.5}, []vg.Point{start, end})
	c.FillText(style, end.Add(vg.Point{X: gap}), counted(int(step), "SNP"))
	for _, b := range bands {
		if b.Size().Y >= style.Font.Size {
			c.FillText(style, vg.Point{X: b.Max.X - clusterRoom, Y: (b.Min.Y + b.Max.Y) / 2}, fmt.Sprint("cluster ", b.cluster+1))
		}
	}
}

// A band is the rows of consecutive leaves of one cluster.
type band struct {
	vg.Rectangle
	cluster int
}

func (t treePlot) bands(c draw.Canvas) (bands []band) {
	previous := findings.None
	for row, genome := range t.leaves {
		cluster, top := t.Members[genome].Cluster, c.Max.Y-t.rowHeight*vg.Length(row)
		if t.isClustered[cluster] {
			if cluster != previous {
				bands = append(bands, band{vg.Rectangle{Min: c.Min, Max: vg.Point{X: c.Max.X, Y: top}}, cluster})
			}
			bands[len(bands)-1].Min.Y = top - t.rowHeight
		}
		previous = cluster
	}
	return bands
}
