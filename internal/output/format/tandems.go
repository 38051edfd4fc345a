package format

import (
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// Tandems begins a list of tandem runs, as a table or as GFF3.
func (o Output) Tandems(text *saindex.Text) RowWriter[repeats.Tandem] {
	if o.Format == GFF3 {
		features := o.newTandemFeatures(text)
		return RowWriter[repeats.Tandem]{func(run repeats.Tandem) error {
			return features.write(run.Region, run.Period, ".", fmt.Sprintf("Name=%s;period=%d", motifOf(text, run), run.Period))
		}, features.Close}
	}
	t := o.Table("seq start end period copies unit")
	return RowWriter[repeats.Tandem]{func(run repeats.Tandem) error {
		AddRegion(t, text, run.Region).Int(run.Period).Ratio(run.End-run.Start, run.Period, 2)
		return t.Plain(unitOf(text, run)).End()
	}, t.Close}
}

// basesOf spells an interval that may start in a circle's second lap.
func basesOf(text *saindex.Text, record, start, length int) string {
	start %= text.Len(record)
	return text.Bases(record, start, start+length)
}

func unitOf(text *saindex.Text, run repeats.Tandem) string {
	return basesOf(text, run.Record, run.Start, run.Period)
}

func motifOf(text *saindex.Text, run repeats.Tandem) string {
	return fmt.Sprintf("(%s)%d", unitOf(text, run), (run.End-run.Start)/run.Period)
}

// unfitForGFF matches what the name of a sequence must escape.
var unfitForGFF = lazy.Regexp(`[^a-zA-Z0-9.:^*$@!+_?|-]`)

// tandemFeatures writes GFF3, with a numbered feature for each run.
type tandemFeatures struct {
	stream
	text           *saindex.Text
	number, record int
	// name is that of record, escaped.
	name string
}

func (o Output) newTandemFeatures(text *saindex.Text) *tandemFeatures {
	f := &tandemFeatures{stream: newStream(o.Writer), text: text, record: -1}
	f.printf("##gff-version 3\n")
	return f
}

func (f *tandemFeatures) write(r saindex.Region, period int, score, attributes string) error {
	if r.Record != f.record {
		f.beginRecord(r.Record)
	}
	const longestMicrosatellite = 6
	kind := "microsatellite"
	if period > longestMicrosatellite {
		kind = "tandem_repeat"
	}
	f.number++
	f.printf("%s\tsufseq\t%s\t%d\t%d\t%s\t+\t.\tID=run%d;%s", f.name, kind, r.Start+1, r.End, score, f.number, attributes)
	return f.put([]byte{'\n'})
}

func (f *tandemFeatures) beginRecord(record int) {
	f.record = record
	f.name = unfitForGFF().ReplaceAllStringFunc(f.text.Name(record), percentEncoded)
	f.printf("##sequence-region %s 1 %d\n", f.name, f.text.Len(record))
	if f.text.IsCircle(record) {
		f.printf("%s\tsufseq\tregion\t1\t%d\t.\t+\t.\tID=%[1]s;Is_circular=true\n", f.name, f.text.Len(record))
	}
}

// MISA begins MISA's list, which numbers the compounds of each record, and counts positions from 1.
func (o Output) MISA(text *saindex.Text) RowWriter[repeats.Compound] {
	out, record, number := newStream(o.Writer), -1, 0
	out.printf("ID\tSSR nr.\tSSR type\tSSR\tsize\tstart\tend\n")
	return RowWriter[repeats.Compound]{func(c repeats.Compound) error {
		if c.Record != record {
			record, number = c.Record, 0
		}
		number++
		kind, motifs := spellCompound(text, c)
		out.printf("%s\t%d\t%s\t%s\t%d\t%d\t%d", text.Name(record), number, kind, motifs, c.End-c.Start, c.Start+1, c.End)
		return out.put([]byte{'\n'})
	}, out.Close}
}

// spellCompound puts the bases between runs in lower case, and a star after a run that overlaps earlier ones.
func spellCompound(text *saindex.Text, c repeats.Compound) (kind, motifs string) {
	if len(c.Runs) == 1 {
		return fmt.Sprint("p", c.Runs[0].Period), motifOf(text, c.Runs[0])
	}
	var spelling strings.Builder
	kind, reached := "c", c.Start
	for _, run := range c.Runs {
		if gap := run.Start - reached; gap < 0 {
			kind = "c*"
			spelling.WriteString(motifOf(text, run) + "*")
		} else {
			spelling.WriteString(strings.ToLower(basesOf(text, c.Record, reached, gap)) + motifOf(text, run))
		}
		reached = max(reached, run.End)
	}
	return kind, spelling.String()
}
