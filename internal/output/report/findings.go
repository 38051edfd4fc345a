package report

import (
	"fmt"

	"github.com/sufseq/sufseq/repeats/kmer"
)

// findings returns what the exact analyses found, in sentences.
func (r *Report) findings() []string {
	sentences := []string{}
	if len(r.genomes) == 2 {
		sentences = r.comparisonFindings()
	}
	for _, g := range r.genomes {
		sentences = append(sentences, r.findingsOf(g)...)
	}
	return sentences
}

func (r *Report) findingsOf(g *genome) []string {
	s := g.stats
	if s.ACGT == 0 {
		return []string{g.name() + " holds no A, C, G or T, so there is nothing in it to analyse."}
	}
	size := fmt.Sprintf("%s has %s in %s, with %s GC.", g.name(), counted(s.Bases, "base"), counted(g.Text.Records(), "sequence"), percent(s.GC, s.ACGT))
	if s.ACGT < s.Bases {
		size += fmt.Sprintf(" That includes %s, which cannot match.", counted(s.Bases-s.ACGT, "unknown or masked base"))
	}
	repeated := fmt.Sprintf("%s has no exact repeat of %d bases or more.", g.name(), r.MinLength)
	if g.repeated > 0 {
		repeated = fmt.Sprintf("Exact repeats of %d bases or more cover %s of %s. The longest has %s and is %s.",
			r.MinLength, percent(g.repeated, s.Bases), g.name(), counted(g.repeats[0].Length, "base"), orientation(g.repeats[0]))
	}
	if k := kmer.Summarize(r.K, g.spectrum); k.Total > 0 {
		repeated += fmt.Sprintf(" Of its %d-mers, %s are found nowhere else in it.", r.K, percent(k.Unique, k.Total))
	}
	return []string{size, repeated}
}

func (r *Report) comparisonFindings() []string {
	a, b := r.genomes[0], r.genomes[1]
	if len(r.common) == 0 {
		return []string{fmt.Sprintf("%s and %s have no base in common.", a.name(), b.name())}
	}
	strand := "the same strand"
	if r.common[0].Reverse {
		strand = "opposite strands"
	}
	longest := fmt.Sprintf("The longest stretch that they share has %s, on %s.", counted(r.common[0].Length, "base"), strand)
	if len(r.dots) == 0 {
		return []string{fmt.Sprintf("%s and %s have no exact match of %d bases or more. %s", a.name(), b.name(), r.MinLength, longest)}
	}
	sentences := []string{fmt.Sprintf("Exact matches of %d bases or more cover %s of %s and %s of %s. %s",
		r.MinLength, percent(a.shared, a.stats.Bases), a.name(), percent(b.shared, b.stats.Bases), b.name(), longest)}
	inverted, all := 0, 0
	for _, p := range r.dots {
		all += p.Length
		if p.Reverse {
			inverted += p.Length
		}
	}
	if 4*inverted > 3*all && 2*b.shared > b.stats.Bases {
		sentences = append(sentences, fmt.Sprintf("By length, %s of the plotted matches are inverted: %s is mostly stored as the reverse complement of %s.",
			percent(inverted, all), b.name(), a.name()))
	}
	return sentences
}
