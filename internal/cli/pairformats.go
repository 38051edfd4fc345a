package cli

import (
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

var pairFormats = []string{"tsv", "json", "bedpe", "paf"}

func sequenceFlag(to *bool) cli.Flag {
	return boolFlag("sequence", "add a column with the bases of the first interval", to)
}

// pairWriter prints pairs as the pair table, BEDPE or PAF.
type pairWriter struct {
	*table.Writer
	format string
	// withBases and withFile add a column each, or in PAF a tag.
	withBases, withFile bool
}

func (s *session) pairWriter(withBases, withFile bool) pairWriter {
	extra := ""
	if withBases {
		extra += " sequence"
	}
	if withFile {
		extra += " file"
	}
	w := pairWriter{format: s.format, withBases: withBases, withFile: withFile}
	switch s.format {
	case "paf":
		w.Writer = table.New(s.out, table.Bare, "query length start end strand target length start end matches block quality NM cg"+extra)
	case "bedpe":
		w.Writer = s.table("chrom1 start1 end1 chrom2 start2 end2 name score strand1 strand2" + extra)
	default:
		w.Writer = s.table(table.PairColumns + extra)
	}
	return w
}

// between returns the function that prints pairs whose first interval is in a, and
// whose second is in b.
func (w pairWriter) between(a, b genome) func(saindex.Pair) error {
	basesTag, fileTag := "", ""
	if w.format == "paf" {
		basesTag, fileTag = "sq:Z:", "qf:Z:"
	}
	var cigar []byte
	return func(p saindex.Pair) error {
		switch w.format {
		case "paf":
			const noQuality = 255
			w.Text(b.Name(p.Second.Record)).Int(b.Len(p.Second.Record)).Int(p.Second.Start).Int(p.Second.Start + p.Length).Strand(p.Reverse)
			w.Text(a.Name(p.First.Record)).Int(a.Len(p.First.Record)).Int(p.First.Start).Int(p.First.Start + p.Length)
			cigar = append(strconv.AppendInt(append(cigar[:0], "cg:Z:"...), int64(p.Length), 10), 'M')
			w.Int(p.Length).Int(p.Length).Int(noQuality).Plain("NM:i:0").Raw(cigar)
		case "bedpe":
			w.Intervals(a.Text, b.Text, p).Plain(".").Int(p.Length).Strand(false).Strand(p.Reverse)
		default:
			w.Pair(a.Text, b.Text, p)
		}
		if w.withBases {
			w.Plain(basesTag + a.Bases(p.First.Record, p.First.Start, p.First.Start+p.Length))
		}
		if w.withFile {
			w.Text(fileTag + b.name)
		}
		return w.End()
	}
}

// onlyTables refuses a format of pairs for output that is another table.
func (s *session) onlyTables(what string) error {
	if s.format != "tsv" && s.format != "json" {
		return usagef("--format %s does not go with %s", s.format, what)
	}
	return nil
}
