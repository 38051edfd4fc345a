package findings

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/saindex"
)

// Comparison is how two genomes differ. The first is the reference.
type Comparison struct {
	Alignment *align.Comparison
	Totals    align.Summary
	// LargerShare is the part that aligns of the genome in which that is larger.
	LargerShare float64
	// OneToOne is the alignments without the extra ones, which only tell duplications from insertions.
	OneToOne []align.Alignment
	Events   []align.Event
	// Counts has the number of Events of each kind.
	Counts                     map[align.EventKind]int
	Examined, SNPs             Density
	TrustedSNPs, TrustedIndels int
	// Doubted counts the SNPs that have each reason.
	Doubted map[align.Doubts]int
	// Lost has the reference's records that the query lacks, and Gained the reverse, the longest first.
	Lost, Gained []align.OwnRecord
	// Genes is nil without Options.Genes.
	Genes *Genes
	// Calls is nil without Options.WithCalls.
	Calls *collection.Collection
	// HoldsSeveral says that the query has the reference about twice or more.
	HoldsSeveral bool
}

func (r *Results) compare(ctx context.Context) error {
	ref, query := r.Genomes[0], r.Genomes[1]
	opts := collection.Options{AlignOptions: align.AlignOptions{Options: r.Options.Options, Many: true}, Mask: r.Mask}
	opts.LargestBytes = opts.Bytes(ref.Text, query.Text)
	sources := []collection.Source{collection.Hold(collection.Genome{Name: query.File, Text: query.Text})}
	return collection.Compare(ctx, ref.Text, slices.Values(sources), opts, func(g collection.Aligned) error {
		r.Comparison = measure(ref, query, g.Comparison)
		r.Comparison.HoldsSeveral = g.HoldsSeveral
		if r.Genes != nil {
			r.Comparison.Genes = examineGenes(r.Genes, query.Text, g.Comparison)
		}
		if !r.WithCalls {
			return nil
		}
		r.Comparison.Calls = collection.New(ctx, ref.Text, opts)
		return r.Comparison.Calls.Add(g)
	})
}

func measure(ref, query *Genome, alignment *align.Comparison) *Comparison {
	c := &Comparison{Alignment: alignment, Totals: alignment.Summary(), Events: alignment.Structure(), Counts: map[align.EventKind]int{}}
	c.LargerShare = max(share(c.Totals.RefAligned, ref.Outline.Bases), share(c.Totals.QueryAligned, query.Outline.Bases))
	c.OneToOne = slices.DeleteFunc(slices.Clone(alignment.Alignments), func(a align.Alignment) bool { return a.Extra })
	for _, e := range c.Events {
		c.Counts[e.Kind]++
	}
	c.Examined, c.SNPs = newDensity(ref), newDensity(ref)
	for region := range alignment.Examined() {
		c.Examined.add(ref, region)
	}
	c.Doubted = map[align.Doubts]int{}
	for v := range alignment.Variants() {
		if len(v.Ref) == len(v.Alt) {
			c.addSNP(ref, v)
		} else if v.Doubts == 0 {
			c.TrustedIndels++
		}
	}
	lost, gained := alignment.OwnRecords()
	c.Lost, c.Gained = longestFirst(ref, lost), longestFirst(query, gained)
	return c
}

func (c *Comparison) addSNP(ref *Genome, v align.Variant) {
	c.SNPs.add(ref, saindex.Region{Record: v.Record, Start: v.Start, End: v.Start + 1})
	if v.Doubts == 0 {
		c.TrustedSNPs++
	}
	for reason := align.Edge; reason <= v.Doubts; reason <<= 1 {
		if v.Doubts&reason != 0 {
			c.Doubted[reason]++
		}
	}
}

func longestFirst(g *Genome, records []align.OwnRecord) []align.OwnRecord {
	slices.SortStableFunc(records, func(a, b align.OwnRecord) int { return g.Text.Len(b.Record) - g.Text.Len(a.Record) })
	return records
}

// SNPRate returns the SNPs in a window for each 1,000 of its aligned bases.
func (c *Comparison) SNPRate(window int) (perKilobase float64, isKnown bool) {
	// A window in which less aligns says little, and a single SNP there would tower over the rest.
	const leastShare, enoughBases = 0.2, 1000
	aligned := c.Examined.Covered[window]
	return 1000 * share(c.SNPs.Covered[window], aligned), c.Examined.Share(window) >= leastShare || aligned >= enoughBases
}
