package format

import (
	"fmt"
	"iter"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// symbolicAlleles spell the kinds. VCF 4.2 has no type for a replacement or a move. Both take the
// reference's bases from their place, so they are subtypes of a deletion.
var symbolicAlleles = map[align.EventKind]string{
	align.Lost: "DEL", align.Gained: "INS", align.Duplicated: "DUP", align.Inverted: "INV",
	align.Replaced: "DEL:REPLACED", align.Moved: "DEL:MOVED",
}

const eventDefinitions = `##ALT=<ID=DEL,Description="Deletion">
##ALT=<ID=DEL:REPLACED,Description="Bases that have unlike ones in their place">
##ALT=<ID=DEL:MOVED,Description="Bases that the sample has in another place">
##ALT=<ID=INS,Description="Insertion">
##ALT=<ID=DUP,Description="Bases of which the sample has a further copy, here or elsewhere">
##ALT=<ID=INV,Description="Inversion">
##INFO=<ID=SVTYPE,Number=1,Type=String,Description="Type of structural variant">
##INFO=<ID=END,Number=1,Type=Integer,Description="Last position of the variant; past the contig's length if it crosses the origin of a circle">
##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Bases inserted or inverted, or minus the bases deleted">
##INFO=<ID=SVINSLEN,Number=.,Type=Integer,Description="Bases in the place of the replaced ones">
`

// EventVCF writes structural differences as VCF 4.2, with a haploid genotype for each sample.
func (o Output) EventVCF(ref *saindex.Text, samples []string, sites iter.Seq[collection.EventSite]) error {
	out, text := beginVCF(o, ref, eventDefinitions, samples), (*dna.Text)(ref)
	var line []byte
	for site := range sites {
		// POS is the base before the event, or the record's first if there is none.
		position := max(site.Start, 1)
		base := dna.Letters[text.Symbol(text.Start(site.Record)+position-1)]
		allele := symbolicAlleles[site.Kind]
		svType, _, _ := strings.Cut(allele, ":")
		line = fmt.Appendf(line[:0], "%s\t%d\t.\t%c\t<%s>\t.\tPASS\t", ref.Name(site.Record), position, base, allele)
		line = fmt.Appendf(line, "SVTYPE=%s;END=%d;SVLEN=%d", svType, max(site.End, position), signedLength(site))
		if site.Kind == align.Replaced {
			line = fmt.Appendf(line, ";SVINSLEN=%d", site.NewBases)
		}
		line = appendGenotypes(line, site.Genotypes)
		if err := out.put(line); err != nil {
			return err
		}
	}
	return out.Close(nil)
}

func signedLength(site collection.EventSite) int {
	switch site.Kind {
	case align.Gained, align.Duplicated:
		return site.NewBases
	case align.Inverted:
		return site.End - site.Start
	}
	return site.Start - site.End
}
