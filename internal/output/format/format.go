// Package format spells results in the formats that other programs read. Each format,
// or kind of result, has a file of its own. Nothing here computes a result.
package format

import (
	"io"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// Name is a format, as --format spells it.
type Name string

// The formats.
const (
	TSV     Name = "tsv"
	JSON    Name = "json"
	BED     Name = "bed"
	BEDPE   Name = "bedpe"
	PAF     Name = "paf"
	MUMmer  Name = "mummer"
	SAM     Name = "sam"
	Delta   Name = "delta"
	VCF     Name = "vcf"
	PHYLIP  Name = "phylip"
	REPuter Name = "reputer"
	MISA    Name = "misa"
	GFF3    Name = "gff3"
	TRF     Name = "trf"
	// Spreadsheet is the report's TSV, in which no text can become a formula.
	Spreadsheet Name = "spreadsheet"
)

// IsTable reports whether any table can be spelled in the format.
func (n Name) IsTable() bool { return n == TSV || n == JSON }

// Output is where results go, and the format that was asked for.
type Output struct {
	io.Writer
	Format Name
}

// Table begins a table: JSON if that was asked for, and else TSV.
func (o Output) Table(columns string) *table.Writer { return table.New(o.Writer, o.style(), columns) }

func (o Output) style() table.Style {
	switch o.Format {
	case JSON:
		return table.JSON
	case Spreadsheet:
		return table.Spreadsheet
	}
	return table.TSV
}

// Genome is sequences, and the file that they came from.
type Genome struct {
	*saindex.Text
	File string
}

// A RowWriter writes one result after another.
type RowWriter[T any] struct {
	Write func(T) error
	// Close finishes the output if failure is nil, and else returns that.
	Close func(failure error) error
}

// A QueryWriter is a RowWriter for what is found in one query after another.
type QueryWriter[T any] struct {
	Write func(query Genome, found T) error
	Close func(failure error) error
}
