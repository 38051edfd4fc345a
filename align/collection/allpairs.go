// Package distance plans the alignments of all genomes against all, and keeps their figures. A
// pair's figures depend on its two genomes alone.
package distance

import (
	"math"
	"unsafe"

	"github.com/sufseq/sufseq/align"
)

// Pair is two genomes, by their numbers with A below B, and what their alignment says.
type Pair struct {
	A, B int
	// Identity is a percentage, and a share is of all of a genome's positions. For unrelated
	// genomes these, and SNPs, are NaN.
	Identity, ShareA, ShareB, SNPs float64

	needsAligning bool
}

// LeastShare is the part of the smaller genome that must align. Any two bacteria share their
// ribosomal genes, whose identity says nothing of the rest.
const LeastShare = 0.05

// Table is the pairs of some genomes.
type Table struct {
	// Pairs come by A and then by B.
	Pairs    []Pair
	sketches []Sketch
}

// Bytes returns the memory of a table of so many genomes, with their sketches.
func Bytes(genomes int) int64 {
	const perPair = int64(unsafe.Sizeof(Pair{})) + 48 // With its place in a round, and in clustering.
	return int64(genomes)*SketchBytes + int64(genomes)*int64(genomes)/2*perPair
}

// NewTable returns all pairs, as yet unrelated.
func NewTable(sketches []Sketch) *Table {
	t := &Table{sketches: sketches, Pairs: make([]Pair, 0, len(sketches)*(len(sketches)-1)/2)}
	for a := range sketches {
		for b := a + 1; b < len(sketches); b++ {
			none := math.NaN()
			t.Pairs = append(t.Pairs, Pair{a, b, none, none, none, none, mayBeRelated(sketches[a], sketches[b])})
		}
	}
	return t
}

// KeepShard keeps part index, from 1, of so many. The parts follow each other, and have about
// equally many pairs to align.
func (t *Table) KeepShard(index, of int) {
	cost := func(p Pair) int {
		const aligning = 1000
		if p.needsAligning {
			return aligning
		}
		return 1
	}
	total, done := 0, 0
	for _, p := range t.Pairs {
		total += cost(p)
	}
	kept := t.Pairs[:0]
	for _, p := range t.Pairs {
		if done*of/total == index-1 {
			kept = append(kept, p)
		}
		done += cost(p)
	}
	t.Pairs = kept
}

// A Round is the pairs that have one genome for their reference, which is prepared once.
type Round struct {
	Ref     int
	Queries []int

	table *Table
	pairs []*Pair
}

// Rounds returns the alignments that fill the table in.
func (t *Table) Rounds() (rounds []Round) {
	byRef := make([]Round, len(t.sketches))
	for i := range t.Pairs {
		p := &t.Pairs[i]
		ref, query := p.A, p.B
		if !t.sketches[ref].isReferenceFor(t.sketches[query]) {
			ref, query = query, ref
		}
		if r := &byRef[ref]; p.needsAligning {
			r.Ref, r.table, r.Queries, r.pairs = ref, t, append(r.Queries, query), append(r.pairs, p)
		}
	}
	for _, r := range byRef {
		if len(r.Queries) > 0 {
			rounds = append(rounds, r)
		}
	}
	return rounds
}

// Set fills in the pair of the round's i-th query.
func (r Round) Set(i int, s align.Summary) {
	p, sketches := r.pairs[i], r.table.sketches
	refShare := float64(s.RefAligned) / float64(sketches[r.Ref].positions)
	queryShare := float64(s.QueryAligned) / float64(sketches[r.Queries[i]].positions)
	if s.Matches == 0 || queryShare < LeastShare {
		return
	}
	p.Identity, p.SNPs, p.ShareA, p.ShareB = s.Identity(), float64(s.SNPs), refShare, queryShare
	if r.Ref == p.B {
		p.ShareA, p.ShareB = queryShare, refShare
	}
}

// At returns the pair of two genomes of a whole table, in either order. A genome is identical
// with itself.
func (t *Table) At(a, b int) Pair {
	if a == b {
		return Pair{A: a, B: b, Identity: 100, ShareA: 1, ShareB: 1}
	}
	a, b = min(a, b), max(a, b)
	return t.Pairs[a*(2*len(t.sketches)-a-1)/2+b-a-1]
}
