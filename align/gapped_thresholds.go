package align

// structuralGap is the length from which a gap ends an alignment. It is the field's line between
// an indel and a structural variant, so it defines the results and is not tuned.
const structuralGap = 50

// thresholds are all the choices of the aligner but its scores, which are band's. Lengths are in
// bases. Tests shrink them, so that small genomes are treated as large ones are.
type thresholds struct {
	// longSeed is the shortest match that seeds the first round. From largeGenome positions on it is
	// longerSeed: those are fewer and quicker to find, and what they miss is seeded again.
	longSeed, longerSeed, largeGenome int
	// longSeedCopies is the most places in the reference that a long seed may have. A match with
	// more is of use only where it goes on, and so becomes rarer.
	longSeedCopies int
	// longSeedWalk keeps the cost of a seed with thousands of copies constant.
	longSeedWalk int
	// leastFollowed is the shortest match whose anchors are passed over. A shorter one is mostly margins.
	leastFollowed int
	// seedWindow is the number of query positions that share a quota of seeds, which bounds memory.
	// A small query may have leastQuota seeds in all, since that costs little.
	seedWindow, leastQuota int
	// repetitiveGap is the distance up to which stretches with too many copies count as one, as the
	// changes within a satellite leave them. One under leastRepetitive is not reported: it is a
	// microsatellite, which its flanks place or nothing does.
	repetitiveGap, leastRepetitive int

	// shortSeed is the shortest match of a later round. It is made so long that one in 4^seedRarity
	// has a match by chance.
	shortSeed, seedRarity int
	// A reference under smallGenome has its short seeds listed once, which for a virus is a fifth of the work.
	smallGenome int
	// A short seed is worth chaining if it is promisingExcess longer than it must be, or if no more
	// than unlikeInFlank of the 28 bases beside it differ. By chance 21 do.
	promisingExcess, unlikeInFlank int
	// Seeding goes on for mostRounds, or until a round claims under one in worthwhileShare of the
	// bases that were left.
	mostRounds, worthwhileShare int

	// mostUnseeded is the most bases between two seeds of a chain. The kernel takes them in one box.
	mostUnseeded int
	// lookBack is the number of seeds on like diagonals that a seed tries to follow. It keeps
	// chaining linear.
	lookBack int
	// Bases without a seed mostly match too, so unseededPerPoint of them cost a chain one point: just
	// enough to prefer a nearer seed.
	unseededPerPoint int
	// A chain with a swap in every basesPerSwap pairs two copies of a repeat. In a true one, a mutation
	// now and then happens to make the base of another copy.
	basesPerSwap int
	// Ranking looks rankedFlank beyond a chain, which tells the copies of a repeat apart. It gives up
	// once the score has fallen by rankingDrop, which is four mismatches.
	rankedFlank, rankingDrop int
	// tiers are the chain scores at which choosing pauses to align and extend. So the flanks of a
	// satellite extend through it before its chance matches can claim it.
	tiers []int

	// seedOverlap is how far into its seeds a stretch is aligned. An exact match may run on by
	// chance, past the place where the best alignment has a gap.
	seedOverlap int
	// shortDetour is the length under which seeds that leave their chain's course are distrusted.
	shortDetour int
	// extensionDrop is how far the score may fall before an extension gives up. It leaves time to
	// recover from the longest gap that is not structural.
	extensionDrop int
	// junctionDrop is that for an end that advances over its neighbour. It leaves no time to cross
	// the structural gap between them.
	junctionDrop int
	// longestAdvance is about the furthest that it does, which keeps a satellite's junctions cheap.
	longestAdvance int
	// nearEnd is the distance from a record's end at which an extension tries to reach it.
	nearEnd int
	// endBonus is for reaching a record's end with a match. It pays for one changed base there. With
	// two, foreign bases would often pass. Where both records end, chance has fewer tries, and
	// bothEndsBonus pays for a short gap too.
	endBonus, bothEndsBonus int
	// mostDrop is how far the score may fall within an alignment. About so many unlike bases in a
	// row end it.
	mostDrop int
	// gapCeiling is the most that one gap counts towards that: it is one event, however long.
	gapCeiling int
	// slideDip is how much worse a gap may score on its way to a better place: three mismatches.
	slideDip int
	// neighbourly is the most bases between pieces that are joined, or whose junction is moved.
	// Further apart, extension would have closed the distance if the bases were alike.
	neighbourly int

	// leastCore is the least score of what is extended: just under that of the shortest seed.
	leastCore int
	// Unrelated genomes of any size and composition stay well below leastScore, but for
	// microsatellites, which have fewer than leastWords distinct words.
	leastScore, leastWords int
	// chanceMargin is by how much a piece from one record's end to another's must beat chance.
	chanceMargin int
	// Under leastIdentity percent, too many gaps are misplaced to call variants. Under
	// paralogIdentity, bases that have a near-exact partner elsewhere are taken for a paralog's.
	leastIdentity, paralogIdentity int
	// longestLeftover is the longest piece that is dropped for pairing the wrong copies of a repeat.
	// It holds a ribosomal operon. A longer piece is evidence enough of its place.
	longestLeftover int
	// contigOverlap is more than the bases that assemblers repeat where two contigs meet, and
	// overhang is how near a contig's end a leftover lies.
	contigOverlap, overhang int
	// leastAnchor bases that lie in no repeat place a piece, whatever else it holds.
	leastAnchor int

	// A hole between alignments that has runOfBreaks breaks is a scaffold's gap, and tells nothing.
	runOfBreaks int
	// A record's last piece has moved only from shortestMoved on, as assemblers leave shorter ones.
	shortestMoved int
	// longestStub bounds how far an alignment is taken across an origin. More bases align by
	// themselves, even at 85% identity. It gives up once the score has fallen by stubDrop.
	longestStub, stubDrop int
	// fewestUnaligned is about the length of a short gene. Shorter stretches are mostly ragged ends.
	fewestUnaligned int
	// A plasmid may share an insertion sequence with the other genome, so a record is still a genome's own
	// if under ownAligned percent of it aligns. From ownCopied percent, with extra alignments, it is a copy.
	ownAligned, ownCopied int

	// A variant is doubtful within recordEdge of a record's end, where reads are few, and within
	// alignmentEdge of its alignment's. Beside a run of breaks the margin is the run's length, up
	// to alignmentEdge, since genomes from amplicons are full of short runs.
	recordEdge, alignmentEdge int
	// It is doubtful within repeatMargin of an exact repeat of leastRepeat. The margin takes in the
	// bases at which the copies differ, which are those that an assembler mixes up.
	leastRepeat, repeatMargin int
	// It is doubtful if leastCluster or more others lie within clusterReach, and the pair's own rate
	// gives so many a chance under clusterChance. A fixed count would doubt most true SNPs at 3%.
	leastCluster, clusterReach int
	clusterChance              float64
	// One mutation can change longestEvent bases in a row, and counts once. Each further base counts too.
	longestEvent int
}

var usualThresholds = thresholds{
	longSeed: 64, longerSeed: 112, largeGenome: 1 << 24,
	longSeedCopies: 8, longSeedWalk: 256, leastFollowed: 256,
	seedWindow: 1 << 16, leastQuota: 1 << 17,
	repetitiveGap: 64, leastRepetitive: 200,

	shortSeed: 14, seedRarity: 4, smallGenome: 1 << 16,
	promisingExcess: 8, unlikeInFlank: 11,
	mostRounds: 8, worthwhileShare: 16,

	mostUnseeded: 2000, lookBack: 8, unseededPerPoint: 128,
	basesPerSwap: 5000, rankedFlank: 500, rankingDrop: 12,
	tiers: []int{1000, 200, 0},

	seedOverlap: 16, shortDetour: 200,
	extensionDrop: 100, junctionDrop: 50, longestAdvance: 60_000, nearEnd: 60, endBonus: 3, bothEndsBonus: 5,
	mostDrop: 80, gapCeiling: 30, slideDip: 12, neighbourly: 100,

	leastCore: 12, leastScore: 50, leastWords: 32, chanceMargin: 8,
	leastIdentity: 80, paralogIdentity: 95,
	longestLeftover: 6000, contigOverlap: 200, overhang: 1000, leastAnchor: 250,

	runOfBreaks: 10, shortestMoved: 200, longestStub: 200, stubDrop: 20, fewestUnaligned: 200, ownAligned: 20, ownCopied: 80,

	recordEdge: 100, alignmentEdge: 50,
	leastRepeat: 50, repeatMargin: 25,
	leastCluster: 3, clusterReach: 50, clusterChance: 0.001, longestEvent: 3,
}
