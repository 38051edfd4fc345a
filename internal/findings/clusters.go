package findings

import "slices"

// A Cluster is the genomes that a chain of close pairs joins.
type Cluster struct {
	// Number is the Cluster of its Members.
	Number  int
	Members []int
	// Widest is the most trusted SNPs between two of them, and ToOthers the fewest to a genome outside, or None.
	Widest, ToOthers int
}

func (c *Collection) describeClusters() (clusters []Cluster) {
	for genome, m := range c.Members {
		if m.Cluster == len(clusters) {
			clusters = append(clusters, Cluster{Number: m.Cluster, ToOthers: None})
		}
		clusters[m.Cluster].Members = append(clusters[m.Cluster].Members, genome)
	}
	for _, p := range c.Pairs {
		a, b := &clusters[c.Members[p.A].Cluster], &clusters[c.Members[p.B].Cluster]
		switch {
		case !p.IsLinked:
		case a == b:
			a.Widest = max(a.Widest, p.TrustedSNPs)
		default:
			a.noteOther(p.TrustedSNPs)
			b.noteOther(p.TrustedSNPs)
		}
	}
	clusters = slices.DeleteFunc(clusters, func(own Cluster) bool { return len(own.Members) == 1 })
	slices.SortStableFunc(clusters, func(a, b Cluster) int { return len(b.Members) - len(a.Members) })
	return clusters
}

func (c *Cluster) noteOther(snps int) {
	if c.ToOthers == None || snps < c.ToOthers {
		c.ToOthers = snps
	}
}
