package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// ownDrafts are finished genomes, each with contigs of the same strain.
var ownDrafts = []struct{ strain, files string }{
	{"*E. coli* MG1655", "collection/MG1655-K12.fa drafts/mg1655.fa"},
	{"*H. pylori* SJM180", "collection/SJM180.fa drafts/SJM180.fa"},
	{"*S. aureus* USA300", "collection/USA300_FPR3757.fa drafts/usa300.fa"},
	{"*V. cholerae* H1", "collection/H1.fa drafts/h1.fa"},
}

// draftTables shows, as Markdown, what --trusted leaves of false SNPs and of true ones.
func draftTables() (string, error) {
	var j judge
	text := "| SNPs between a genome and its own draft | Trusted | All | dnadiff |\n|---|---|---|---|\n"
	for _, pair := range ownDrafts {
		const count = "sufseq diff --summary %s | tail -1 | cut -f7"
		peer := j.run("%s && awk '/TotalSNPs/ { print $2 }' dnadiff.report", dnadiff(pair.files))
		text += fmt.Sprintf("| %s | %s | %s | %s |\n", pair.strain, j.run(count, "--trusted", pair.files), j.run(count, pair.files), peer)
	}
	text += "\n| SNPs planted in k12.fa, cut into 100 contigs | Trusted share | Others trusted |\n|---|---|---|\n"
	for _, percent := range []float64{0.005, 0.2, 3} {
		text += j.plantedDraftRow(percent)
	}
	return text, cmp.Or(j.err, j.maker.err)
}

func (j *judge) plantedDraftRow(percent float64) string {
	const cuts = 99
	ref, file := j.maker.letters("k12.fa"), fmt.Sprintf("k12-draft-%g.fa", percent)
	places := rand.New(rand.NewPCG(3, 3)).Perm(len(ref))[:int(percent/100*float64(len(ref)))]
	changed := oracle.ChangeAt(ref, places...)
	j.maker.write(file, func(add func(...string), rng *rand.Rand) {
		for i, contig := range oracle.Draft(rng, changed, cuts, 0) {
			addRecord(add, fmt.Sprint("contig", i), contig)
		}
	})
	right, others := 0, 0
	for v := range parseVariants(j.run("sufseq diff --trusted --format tsv k12.fa %s | tail -n +2 | cut -f2,4,5", file), ref) {
		if len(v.Ref) == 1 && v.Alt == changed[v.Start:v.Start+1] {
			right++
		} else {
			others++
		}
	}
	return fmt.Sprintf("| %d (%g%%) | %.1f%% | %d |\n", len(places), percent, 100*float64(right)/float64(len(places)), others)
}
