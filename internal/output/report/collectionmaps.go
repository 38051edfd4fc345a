package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
)

// byIdentity orders a map by average linkage. Height goes by the square root of distance, so that the
// branching of near genomes shows beside unrelated ones.
func (c *genomeSet) byIdentity() heatMap {
	stretch := func(depth float64) float64 { return 1 - math.Sqrt(max(1-depth, 0)) }
	return heatMap{genomeSet: c, tree: c.ByIdentity, order: findings.Leaves(c.ByIdentity), stretch: stretch}
}

// The isolates of an outbreak would all get one shade on the scale for species, so each map has a finer one.

func (c *genomeSet) identityFigure() figure {
	floors, decimals := []float64{99.9, 99, 98, 95, 90}, 1
	if c.LowestIdentity >= floors[0] {
		floors, decimals = []float64{99.999, 99.997, 99.995, 99.99, 99.97}, 3
	}
	m := c.byIdentity()
	m.classOf = func(p collection.Pair) int { return classOf(p.Identity, floors) }
	m.spell = func(p collection.Pair) string {
		unit := math.Pow10(decimals)
		return strconv.FormatFloat(math.Floor(unit*p.Identity)/unit, 'f', decimals, 64)
	}
	for _, floor := range floors {
		m.classes = append(m.classes, fmt.Sprintf("≥ %v%%", floor))
	}
	m.classes = append(m.classes, "less")
	return m.figure("identity_map.svg", "The identity of each pair, grouped by average linkage, which is no phylogeny. "+
		"Bacteria of one species are mostly above 95%.", "clusters.tsv")
}

// snpFigure is not on the page, since a draft's doubtful SNPs can outnumber its true ones.
func (c *genomeSet) snpFigure() figure {
	limits := []int{10, 100, 1000, 10_000, 100_000}
	if c.MostSNPs < 1000 {
		limits = []int{5, 20, 50, 150, 300}
	}
	m := c.byIdentity()
	m.shadeBySNPs(func(p collection.Pair) int { return p.SNPs }, limits)
	return m.figure("snp_map.svg", "", "clusters.tsv")
}

// trustedSNPFigure gives its darkest shade to the pairs that join a cluster.
func (c *genomeSet) trustedSNPFigure() figure {
	const shades = 5
	limits := []int{c.ClusterSNPs}
	for left := shades - 1; left > 0; left-- {
		last := float64(max(limits[len(limits)-1], 1))
		factor := math.Pow(float64(c.MostTrustedSNPs)/last, 1/float64(left+1))
		limits = append(limits, int(findings.RoundStep(last*max(factor, 2)/1.5)))
	}
	m := heatMap{genomeSet: c, tree: c.Rooted, order: c.Order, stretch: func(depth float64) float64 { return depth }}
	m.shadeBySNPs(func(p collection.Pair) int { return p.TrustedSNPs }, limits)
	return m.figure("trusted_snp_map.svg", "The trusted SNPs of each pair, in the tree's order. The darkest pairs join a cluster. "+
		"No other genome changes a pair's number.", "placement.tsv")
}

// shadeBySNPs takes the most SNPs of each shade but the last.
func (m *heatMap) shadeBySNPs(snpsOf func(collection.Pair) int, limits []int) {
	m.spell = func(p collection.Pair) string { return abridged(snpsOf(p)) }
	m.classOf = func(p collection.Pair) int {
		class, _ := slices.BinarySearch(limits, snpsOf(p))
		return class
	}
	for _, limit := range limits {
		m.classes = append(m.classes, "≤ "+number(limit))
	}
	m.classes = append(m.classes, "more")
}
