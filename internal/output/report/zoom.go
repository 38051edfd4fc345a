package report

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"
)

// zoomData is a dot plot for the script, as JSON.
type zoomData struct {
	X, Y       zoomAxis
	IsMirrored bool
	Inks       []zoomInk
	// A line is its record, start and end on each axis, 1 if it is reversed, its ink and its identity.
	Lines [][9]float64
	// Omitted counts the lines of the SVG that are not among those.
	Omitted int
}

type zoomAxis struct {
	Name    string
	Bases   int
	Records []zoomRecord
	// numbers has the index in Records of each record that is there.
	numbers map[int]int
}

type zoomRecord struct {
	Name     string `json:"n"`
	Start    int    `json:"s"`
	Length   int    `json:"l"`
	IsTurned bool   `json:"t,omitempty"`
}

type zoomInk struct {
	Color, Label string
	Width        vg.Length
}

func newZoomAxis(l *layout) zoomAxis {
	axis := zoomAxis{Name: l.name(), Bases: l.Outline.Bases, Records: []zoomRecord{}, numbers: map[int]int{}}
	for record := range l.order {
		if markedShare*l.Text.Len(record) >= l.Outline.Bases {
			axis.numberOf(l, record)
		}
	}
	return axis
}

// numberOf adds a record, unless it is there.
func (a *zoomAxis) numberOf(l *layout, record int) float64 {
	if _, isThere := a.numbers[record]; !isThere {
		a.numbers[record] = len(a.Records)
		a.Records = append(a.Records, zoomRecord{l.recordName(record), l.starts[record], l.Text.Len(record), l.turned[record]})
	}
	return float64(a.numbers[record])
}

// data leaves out the last lines if they would name so many records that the page grows too large.
func (d *dotPlot) data() *zoomData {
	const mostRecords = 8000
	z := &zoomData{X: newZoomAxis(d.x), Y: newZoomAxis(d.y), IsMirrored: d.isMirrored()}
	for _, own := range d.inks {
		r, g, b, _ := own.Color.RGBA()
		z.Inks = append(z.Inks, zoomInk{fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8), own.Label, own.Width})
	}
	y := &z.Y
	if z.IsMirrored {
		y = &z.X
	}
	for _, l := range d.lines {
		if len(z.X.Records)+len(z.Y.Records) >= mostRecords {
			z.Omitted = len(d.lines) - len(z.Lines)
			break
		}
		z.Lines = append(z.Lines, [9]float64{
			z.X.numberOf(d.x, l.x.Record), float64(l.x.Start), float64(l.x.End),
			y.numberOf(d.y, l.y.Record), float64(l.y.Start), float64(l.y.End),
			float64(strandOf(l.reverse)), float64(l.ink), math.Floor(100*l.identity) / 100,
		})
	}
	return z
}
