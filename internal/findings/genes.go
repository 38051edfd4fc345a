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
	*genes.Map
	// Effects yields those of the trusted variants and of the large differences.
	Effects iter.Seq[genes.Effect]
	// Changed has the genes whose coding sequence or RNA those touch, the gravest first.
	Changed []*ChangedGene
	// Doubted counts the others that a doubtful variant touches.
	Doubted int
}

// A ChangedGene is one gene, and what happened to it.
type ChangedGene struct {
	*genes.Gene
	// Gravest has the first few of its Differences.
	Gravest     []genes.Effect
	Differences int
}

// Term returns that of the gravest difference.
func (g *ChangedGene) Term() genes.Term { return g.Gravest[0].Term }

func changesProduct(e genes.Effect) bool { return e.Term >= genes.NonCoding }

func examineGenes(laid *genes.Map, query *saindex.Text, c *align.Comparison) *Genes {
	found := &Genes{Map: laid, Effects: laid.Effects(query, c.Trusted())}
	byGravity := func(a, b genes.Effect) int { return cmp.Or(int(b.Term-a.Term), a.Record-b.Record, a.Start-b.Start) }
	changed := map[*genes.Gene]*ChangedGene{}
	for e := range found.Effects {
		if !changesProduct(e) {
			continue
		}
		g := changed[e.Gene]
		if g == nil {
			g = &ChangedGene{Gene: e.Gene}
			changed[e.Gene], found.Changed = g, append(found.Changed, g)
		}
		g.Differences++
		// Two SNPs of one codon are one change.
		if !slices.ContainsFunc(g.Gravest, func(known genes.Effect) bool { return e.Change != "" && known.Change == e.Change }) {
			g.Gravest = insertWithin(g.Gravest, gravestEffects, e, byGravity)
		}
	}
	slices.SortStableFunc(found.Changed, func(a, b *ChangedGene) int { return byGravity(a.Gravest[0], b.Gravest[0]) })
	doubted := map[*genes.Gene]bool{}
	for e := range laid.Effects(query, c) {
		if changesProduct(e) && changed[e.Gene] == nil {
			doubted[e.Gene] = true
		}
	}
	found.Doubted = len(doubted)
	return found
}

// Count returns the number of changed genes whose gravest term is at least that.
func (g *Genes) Count(least genes.Term) (count int) {
	for count < len(g.Changed) && g.Changed[count].Term() >= least {
		count++
	}
	return count
}
