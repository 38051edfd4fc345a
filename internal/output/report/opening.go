package report

import (
	"fmt"
	"math"
	"slices"
)

// An opening is what the page says of a topic before any figure.
type opening struct {
	Title string
	// Details are left to summary.json and MultiQC.
	Figures, Details  []keyFigure
	Answers, Cautions []string
}

// A keyFigure is one of the large numbers at the top of the page.
type keyFigure struct {
	Label, Text, Note string
	// key names the value in summary.json. A value that does not exist is NaN.
	key          string
	value        float64
	isPercentage bool
}

const missing = "–"

func countFigure(key, label string, n int) keyFigure {
	return keyFigure{Label: label, Text: number(n), key: key, value: float64(n)}
}

func lengthFigure(key, label string, bases int) keyFigure {
	return keyFigure{Label: label, Text: length(bases), key: key, value: float64(bases)}
}

func percentFigure(key, label string, value float64, decimals int) keyFigure {
	return keyFigure{Label: label, Text: percentage(value, decimals), key: key, value: value, isPercentage: true}
}

// estimateFigure is a percentage of which further decimals would mean nothing.
func estimateFigure(key, label string, value float64) keyFigure {
	f := percentFigure(key, label, value, 2)
	if !math.IsNaN(value) {
		f.Text = fmt.Sprintf("%.2f%%", value)
	}
	return f
}

func shareFigure(key, label string, part, whole int) keyFigure {
	return percentFigure(key, label, 100*float64(part)/float64(whole), 1)
}

func decimalFigure(key, label string, value float64) keyFigure {
	f := keyFigure{Label: label, Text: fmt.Sprintf("%.1f", value), key: key, value: value}
	if math.IsNaN(value) {
		f.Text = missing
	}
	return f
}

func (f keyFigure) noted(note string) keyFigure {
	f.Note = note
	return f
}

// addKeyFigures writes a MultiQC section with one row.
func addKeyFigures(s *fileSet, id, sample, description string, o opening) {
	values := row{}
	for _, f := range slices.Concat(o.Figures, o.Details) {
		if f.isPercentage {
			f.Label += " percent"
		}
		if !math.IsNaN(f.value) {
			values[f.Label] = f.value
		}
	}
	addSection(s, id, o.Title, description, plotConfig{}, map[string]row{sample: values})
}
