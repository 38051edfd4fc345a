package findings

import (
	"cmp"
	"iter"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/saindex"
)

// gravestEffects is the length of ChangedGene.Gravest.
const gravestEffects = 3

// Genes is what the differences of a comparison do to the genes of its reference.
type Genes struct {
	// Effects yields those of the trusted variants and of the large differences.
	Effects iter.Seq[genes.Effect]
	// Changed has the genes that those touch outside their introns and untranslated ends, the gravest first.
	Changed []*ChangedGene
	// Disrupted counts the ones that are likely to lose their function, and Altered the others with other amino acids.
	Disrupted, Altered int
	// Of the genes that are not Changed, a doubtful variant touches Doubted, and Unexamined more were not compared in full.
	Doubted, Unexamined int
}

// A ChangedGene is what happened to one gene, in all its products together.
type ChangedGene struct {
	// Gravest has the effects of the first few of its Differences.
	Gravest     []genes.Effect
	Differences int
	latest      saindex.Region
}

// A locus is the same for all products of one gene.
type locus struct {
	name     string
	nameless *genes.Gene
}

func locusOf(g *genes.Gene) locus {
	if name := cmp.Or(g.LocusTag, g.Name); name != "" {
		return locus{name: name}
	}
	return locus{nameless: g}
}

func changesGene(e genes.Effect) bool { return e.Term >= genes.NonCoding }

func byGravity(a, b genes.Effect) int {
	return cmp.Or(int(b.Term-a.Term), a.Record-b.Record, a.Start-b.Start)
}

func (g *ChangedGene) add(e genes.Effect) {
	if g.Differences == 0 || e.Region != g.latest {
		g.Differences, g.latest = g.Differences+1, e.Region
	}
	// Two SNPs of one codon are one change, and so is one difference in two products.
	same := slices.IndexFunc(g.Gravest, func(known genes.Effect) bool {
		return known.Region == e.Region || e.Change != "" && known.Change == e.Change
	})
	if same >= 0 {
		if g.Gravest[same].Term >= e.Term {
			return
		}
		g.Gravest = slices.Delete(g.Gravest, same, same+1)
	}
	g.Gravest = insertWithin(g.Gravest, gravestEffects, e, byGravity)
}

func examineGenes(laid *genes.Map, query *saindex.Text, c *align.Comparison) *Genes {
	found := &Genes{Effects: laid.Effects(query, c.Trusted())}
	changed := map[locus]*ChangedGene{}
	for e := range found.Effects {
		if !changesGene(e) {
			continue
		}
		own := locusOf(e.Gene)
		if changed[own] == nil {
			changed[own] = new(ChangedGene)
			found.Changed = append(found.Changed, changed[own])
		}
		changed[own].add(e)
	}
	slices.SortStableFunc(found.Changed, func(a, b *ChangedGene) int { return byGravity(a.Gravest[0], b.Gravest[0]) })
	for _, g := range found.Changed {
		if term := g.Gravest[0].Term; term.Disrupts() {
			found.Disrupted++
		} else if term >= genes.Missense {
			found.Altered++
		}
	}
	others := map[locus]bool{}
	noteOther := func(g *genes.Gene) {
		if changed[locusOf(g)] == nil {
			others[locusOf(g)] = true
		}
	}
	for e := range laid.Effects(query, c) {
		if changesGene(e) {
			noteOther(e.Gene)
		}
	}
	found.Doubted = len(others)
	for g := range laid.Unexamined(c) {
		noteOther(g)
	}
	found.Unexamined = len(others) - found.Doubted
	return found
}
