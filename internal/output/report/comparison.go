package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
)

// fewestAligned is about the bases of the shortest alignment.
const fewestAligned = 50

// comparison answers how two genomes differ. The first is the reference.
type comparison struct {
	*findings.Comparison
	ref, query *genome
	cautions   []string
}

func (r *Report) addComparison() {
	c := &comparison{Comparison: r.Comparison, ref: r.genomes[0], query: r.genomes[1]}
	r.topics, r.title = append(r.topics, c), c.ref.name()+" and "+c.query.name()
	c.cautions = slices.Concat(c.ref.cautions(), c.query.cautions())
	if r.ForwardOnly {
		c.cautions = append(c.cautions, "Only the forward strands were compared, so what is reversed does not align.")
	}
	if c.HoldsSeveral {
		warning := c.query.name() + " holds " + c.ref.name() + " about twice or more, and only one copy is compared. If its records are genomes, give --per-sequence."
		c.cautions, r.Warnings = append(c.cautions, warning), append(r.Warnings, warning)
	}
	for _, warning := range r.AnnotationWarnings {
		c.cautions, r.Warnings = append(c.cautions, visible(warning)+"."), append(r.Warnings, warning)
	}
	if c.Calls == nil {
		warning := "VCF cannot hold the name of a sequence of " + c.ref.name() + ", so the variants are in variants.tsv instead."
		c.cautions, r.Warnings = append(c.cautions, warning), append(r.Warnings, warning)
	}
}

func (c *comparison) opening() opening {
	t, ref, query := c.Totals, c.ref, c.query
	identity := percentFigure("identity", "Identity", t.Identity(), 2).noted("of what aligns")
	refShare := shareFigure("ref_percent", "Reference aligned", t.RefAligned, ref.Outline.Bases).noted(ref.name())
	queryShare := shareFigure("query_percent", "Query aligned", t.QueryAligned, query.Outline.Bases).noted(query.name())
	aligned := fmt.Sprintf("%s of %s aligns with %s of %s, at %s identity.", refShare.Text, ref.name(), queryShare.Text, query.name(), identity.Text)
	o := opening{Title: "Differences", Figures: []keyFigure{refShare, queryShare}, Cautions: c.cautions}
	switch {
	case len(c.OneToOne) == 0 && min(ref.Outline.ACGT, query.Outline.ACGT) < fewestAligned:
		o.Answers = []string{"Nothing aligns: one of the two has too few bases."}
	case len(c.OneToOne) == 0:
		o.Answers = []string{fmt.Sprintf("Nothing aligns: %s and %s are unrelated, or far below 85%% identity.", ref.name(), query.name())}
	case c.LargerShare < collection.LeastShare:
		o.Answers = []string{"These genomes are not closely related. Only " + aligned + " Those are their most conserved parts, which say nothing of the rest."}
	default:
		o.Figures, o.Answers = []keyFigure{identity, refShare, queryShare}, []string{aligned}
		c.addDifferencesTo(&o)
		if c.LargerShare < 0.5 {
			o.Cautions = append(o.Cautions, "Most of each genome does not align, so as a whole they are less alike than these figures say.")
		}
	}
	if c.Alignment.Repetitive > 0 {
		o.Cautions = append(o.Cautions, fmt.Sprintf("%s of %s were left unaligned, because they repeat too often to try every copy.", counted(c.Alignment.Repetitive, "base"), query.name()))
	}
	return o
}

func (c *comparison) addDifferencesTo(o *opening) {
	all := c.Totals
	inversions, moves := c.Counts[align.Inverted], c.Counts[align.Moved]
	var reasons, places []string
	for _, doubt := range doubtPlaces {
		snps := c.Doubted[doubt.reason]
		o.Details = append(o.Details, countFigure("doubtful_"+doubt.reason.String(), "Doubtful SNPs: "+doubt.reason.String(), snps))
		if snps > 0 {
			reasons, places = append(reasons, doubt.reason.String()+"\u00a0"+number(snps)), append(places, number(snps)+" "+doubt.place)
		}
	}
	o.Details = append(o.Details, countFigure("snps", "SNPs", all.SNPs),
		countFigure("lost_records", "Lost records", len(c.Lost)), countFigure("gained_records", "Gained records", len(c.Gained)))
	o.Figures = append(o.Figures,
		countFigure("trusted_snps", "Trusted SNPs", c.TrustedSNPs),
		countFigure("doubtful_snps", "Doubtful SNPs", all.SNPs-c.TrustedSNPs).noted(strings.Join(reasons, ", ")),
		countFigure("indels", "Indels", all.Insertions+all.Deletions).noted("under 50 bases; "+number(c.TrustedIndels)+"\u00a0trusted"),
		countFigure("rearrangements", "Rearrangements", inversions+moves).noted(counted(inversions, "inversion")+", "+counted(moves, "move")))
	snps := fmt.Sprintf("They differ by %s.", counted(c.TrustedSNPs, "trusted SNP"))
	if len(places) > 0 {
		snps += fmt.Sprintf(" Assembly or alignment could have made %s more: %s.", number(all.SNPs-c.TrustedSNPs), inWords(places))
	}
	if len(places) > 1 {
		snps += " One may have several reasons."
	}
	o.Answers = slices.Concat(o.Answers, []string{snps, c.structureAnswer()}, ownRecordsAnswer(c.ref, c.query, c.Lost), ownRecordsAnswer(c.query, c.ref, c.Gained))
	if c.Genes != nil {
		c.addGenesTo(o)
	}
}

// doubtPlaces says where a SNP lies that is doubtful for each reason.
var doubtPlaces = []struct {
	reason align.Doubts
	place  string
}{
	{align.Edge, "near an end of a contig or an alignment"}, {align.Repeat, "in repeats"}, {align.Dense, "in dense clusters"}, {align.Masked, "in the mask"},
}

// ownRecordsAnswer returns a sentence on the records that only one genome has, if there are any.
func ownRecordsAnswer(owner, other *genome, records []align.OwnRecord) []string {
	const namedRecords = 5
	if len(records) == 0 {
		return nil
	}
	var names []string
	for _, own := range records {
		names = append(names, owner.recordName(own.Record)+" ("+length(owner.Text.Len(own.Record))+")")
	}
	return []string{fmt.Sprintf("%s lacks %s of %s: %s.", other.name(), counted(len(records), "sequence"), owner.name(), firstInWords(names, namedRecords))}
}

func (c *comparison) structureAnswer() string {
	var counts []string
	for _, kind := range format.EventKinds {
		if n := c.Counts[kind]; n > 0 {
			counts = append(counts, counted(n, string(kind)))
		}
	}
	if len(counts) == 0 {
		return "They have no structural difference of 50 bases or more."
	}
	return "Their structural differences, of 50 bases or more, are " + inWords(counts) + "."
}

func (c *comparison) sections() []section {
	if len(c.OneToOne) == 0 {
		return nil
	}
	sections := []section{
		{Title: "Alignments", Figures: []figure{c.dotFigure()}},
		{Title: "SNP density", Figures: []figure{c.snpFigure()}},
	}
	if c.LargerShare < collection.LeastShare {
		return sections
	}
	if c.Genes != nil && len(c.Genes.Changed) > 0 {
		sections = append(sections, section{Title: "Changed genes", Tables: []pageTable{c.geneTable()}})
	}
	if len(c.Lost)+len(c.Gained) > 0 {
		sections = append(sections, section{Title: "Lost and gained sequences", Tables: []pageTable{c.ownRecordTable()}})
	}
	if len(c.Events) > 0 {
		sections = append(sections, section{Title: "The largest differences", Tables: []pageTable{c.eventTable()}})
	}
	return sections
}
