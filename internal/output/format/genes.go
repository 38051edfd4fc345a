package format

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// EffectColumns are the columns of AddEffect.
const EffectColumns = RegionColumns + " ref alt gene locus_tag effect change product"

// Effects begins a list of what each difference does to each gene.
func (o Output) Effects(ref Genome, withFile bool) QueryWriter[iter.Seq[genes.Effect]] {
	t := o.Table(EffectColumns + Extras{File: withFile}.columns())
	return QueryWriter[iter.Seq[genes.Effect]]{func(query Genome, effects iter.Seq[genes.Effect]) error {
		return addRows(t, effects, withFile, query.File, func(e genes.Effect) { AddEffect(t, ref.Text, e) })
	}, t.Close}
}

// AddEffect adds EffectColumns. A large difference has its symbolic allele, as in VCF.
func AddEffect(t *table.Writer, ref *saindex.Text, e genes.Effect) {
	AddRegion(t, ref, e.Region)
	if e.Large != "" {
		t.Missing().Plain("<" + symbolicAlleles[e.Large] + ">")
	} else {
		t.Plain(e.Ref).Plain(e.Alt)
	}
	gene := cmp.Or(e.Gene, &noGene)
	for _, text := range [...]string{gene.Name, gene.LocusTag, e.Term.String(), e.Change, gene.Product} {
		if text == "" {
			t.Missing()
		} else {
			t.Text(text)
		}
	}
}

var noGene genes.Gene

const annDefinition = `##INFO=<ID=ANN,Number=.,Type=String,Description="Functional annotations: 'Allele | Annotation | Annotation_Impact | ` +
	`Gene_Name | Gene_ID | Feature_Type | Feature_ID | Transcript_BioType | Rank | HGVS.c | HGVS.p | cDNA.pos / cDNA.length | ` +
	`CDS.pos / CDS.length | AA.pos / AA.length | Distance | ERRORS / WARNINGS / INFO'">
`

// Annotations are the entries of VCF's ANN for each variant. One variant may have several for one gene,
// if the samples differ in the rest of its codon.
type Annotations struct {
	entries map[annotatedAllele][]string
	meter   *memory.Meter
	// scratch is an entry that may be known already.
	scratch []byte
}

type annotatedAllele struct {
	saindex.Place
	ref, alt string
}

// NewAnnotations returns none. Those that are added go on the meter.
func NewAnnotations(meter *memory.Meter) *Annotations {
	return &Annotations{entries: map[annotatedAllele][]string{}, meter: meter}
}

// Add takes in a sample's effects, but for those of large differences, which have no record.
func (a *Annotations) Add(effects iter.Seq[genes.Effect]) error {
	const bytesPerEntry = 300
	for e := range effects {
		if e.Large != "" {
			continue
		}
		allele := annotatedAllele{saindex.Place{Record: e.Record, Start: e.Start}, e.Ref, e.Alt}
		a.scratch = appendANN(a.scratch[:0], e)
		if known := a.entries[allele]; !slices.Contains(known, string(a.scratch)) {
			a.entries[allele] = append(known, string(a.scratch))
			if err := a.meter.Set(a.meter.Bytes() + bytesPerEntry + int64(len(a.scratch))); err != nil {
				return err
			}
		}
	}
	return nil
}

// appendInfo appends a site's INFO.
func (a *Annotations) appendInfo(line []byte, site *collection.Site) []byte {
	separator := "ANN="
	for _, alt := range site.Alleles[1:] {
		for _, entry := range a.entries[annotatedAllele{site.Place, site.Alleles[0], alt}] {
			line, separator = append(append(line, separator...), entry...), ","
		}
	}
	return line
}

func appendANN(entry []byte, e genes.Effect) []byte {
	gene, kind := cmp.Or(e.Gene, &noGene), "transcript"
	switch {
	case e.Gene == nil:
		kind = "intergenic_region"
	case e.Term == genes.InGene:
		kind = "gene"
	}
	geneID := cmp.Or(gene.LocusTag, gene.Name)
	for _, text := range [...]string{e.Alt, e.Term.String(), e.Term.Impact(), cmp.Or(gene.Name, geneID), geneID, kind, cmp.Or(gene.ID, geneID), gene.Biotype} {
		entry = append(appendEscaped(entry, text), '|')
	}
	entry = appendShare(entry, e.Part, gene.Parts)
	entry = appendChange(entry, "c.", e.CodingChange)
	entry = appendChange(entry, "p.", e.LongChange())
	// Untranslated ends are not read, so the transcript is the coding sequence.
	entry = appendShare(entry, e.Base, gene.Bases)
	entry = appendShare(entry, e.Base, gene.Bases)
	entry = appendShare(entry, e.Residue, gene.Residues)
	return append(entry, '|') // There is no distance, and no warning.
}

// appendShare appends a part such as 5/120, which is empty if number is 0.
func appendShare(entry []byte, number, all int) []byte {
	if number > 0 {
		entry = strconv.AppendInt(entry, int64(number), 10)
		entry = strconv.AppendInt(append(entry, '/'), int64(all), 10)
	}
	return append(entry, '|')
}

func appendChange(entry []byte, prefix, change string) []byte {
	if change != "" {
		entry = append(append(entry, prefix...), change...)
	}
	return append(entry, '|')
}

// appendEscaped spells with percent signs whatever would end a part, an entry, a key or a column.
func appendEscaped(entry []byte, text string) []byte {
	for i := range len(text) {
		switch c := text[i]; {
		case c <= ' ', c == '%', c == '|', c == ',', c == ';', c == '=', c == '&', c == '"':
			entry = append(entry, percentEncoded(text[i:i+1])...)
		default:
			entry = append(entry, c)
		}
	}
	return entry
}

func percentEncoded(letter string) string {
	return "%" + strings.ReplaceAll(fmt.Sprintf("% X", letter), " ", "%")
}
