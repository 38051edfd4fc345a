package report

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed tables.js
	tablesScript string
	//go:embed dotplot.js
	dotPlotScript string
	//go:embed search.js
	searchScript string
)

type page struct {
	Title, Command, Version string
	ForwardOnly             bool
	Openings                []opening
	Sections                []section
	Files                   []string
}

type section struct {
	Title   string
	Notes   []string
	Figures []figure
	Tables  []pageTable
}

// A pageTable without rows shows only its caption.
type pageTable struct {
	Caption    string
	Head       []cell
	Rows       [][]cell
	IsSortable bool
	// IsSearchable is set for the one table whose rows are found by their first cell.
	IsSearchable bool
}

type cell struct {
	Text     string
	IsNumber bool
	// Rank, if not 0, is what the cell is sorted by.
	Rank int
}

func figureCell(text string) cell { return cell{Text: text, IsNumber: true} }

func numberCell(n int) cell { return figureCell(number(n)) }

// placeHead returns the titles of placeCells.
func (g *genome) placeHead(start string) []cell {
	return g.withSequence(cell{Text: "Sequence"}, figureCell(start))
}

func (g *genome) placeCells(record, start int) []cell {
	return g.withSequence(cell{Text: g.recordName(record)}, numberCell(start))
}

// withSequence leaves out the column that would name the only sequence.
func (g *genome) withSequence(sequence, start cell) []cell {
	if g.Text.Records() == 1 {
		return []cell{start}
	}
	return []cell{sequence, start}
}

func (r *Report) page() page {
	p := page{Title: r.title, Command: visible(r.Command), Version: r.Version, ForwardOnly: r.ForwardOnly}
	for _, t := range r.topics {
		p.Openings, p.Sections = append(p.Openings, t.opening()), append(p.Sections, t.sections()...)
	}
	if slices.ContainsFunc(r.genomes, func(g *genome) bool { return g.Outline.ACGT > 0 }) {
		p.Sections = append(p.Sections, r.exactSections()...)
	}
	return p
}

// Style returns the page's own.
func (page) Style() template.CSS { return template.CSS(pageStyle) }

// Script returns the page's own. A browser hashes it with LF for each line ending.
func (page) Script() template.JS {
	return template.JS(strings.ReplaceAll(tablesScript+dotPlotScript+searchScript, "\r\n", "\n"))
}

// ScriptHash lets the page's policy allow that script and no other.
func (p page) ScriptHash() string {
	sum := sha256.Sum256([]byte(p.Script()))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func (p page) write(w io.Writer) error {
	parsed, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w)
	return cmp.Or(parsed.Execute(buffered, p), buffered.Flush())
}
