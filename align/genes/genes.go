// Package genes says what the differences of a comparison do to the genes of its reference.
//
// Read an annotation, lay it on the reference with Map, and ask that for each comparison's Effects:
//
//   - A SNP is translated with the query's whole codon (snp.go).
//   - An indel is judged at the equivalent place where it harms least (indel.go).
//   - A large difference (events.go) lists the genes that it takes, cuts or breaks (large.go).
package genes

import (
	"context"
	"io"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/align/genes/internal/feature"
	"github.com/sufseq/sufseq/saindex"
)

// Annotation is the coding sequences, RNAs and genes of a file.
type Annotation struct {
	file      string
	sequences []*feature.Sequence
}

// ErrNoAnnotation is the cause of Read's error for a file of another format.
var ErrNoAnnotation = feature.ErrNoAnnotation

// Read reads GenBank, EMBL or GFF3, compressed or not, with or without sequences. file names it in messages.
func Read(ctx context.Context, r io.Reader, file string) (*Annotation, error) {
	sequences, err := feature.Read(ctx, r, file)
	if err != nil {
		return nil, err
	}
	return &Annotation{file, sequences}, nil
}

// IsCode reports whether NCBI has a genetic code of this number.
func IsCode(number int) bool { return code.Numbered(number) != nil }

// A Gene is a coding sequence, an RNA, or a gene as a whole. Any of its names may be empty.
type Gene struct {
	Name, LocusTag, Product string
	// ID is the protein's accession, or else GFF3's ID.
	ID string
	// Biotype is "protein_coding", "pseudogene", the kind of an RNA, or "gene".
	Biotype string
	// Parts counts its exons, Bases their length, and Residues the protein's, if there is one.
	Parts, Bases, Residues int
}

// An Effect is what one difference does to one gene.
type Effect struct {
	// Region is the reference's interval. Ref and Alt are as in align.Variant, unless Large is set.
	saindex.Region
	Ref, Alt string
	Large    align.EventKind
	// Gene is nil for a difference that touches none.
	Gene *Gene
	Term Term
	// Change is the protein's, as in D614G, W52*, K7fs or S51_W52del. It is empty if there is none, or if
	// it cannot be known.
	Change string
	// CodingChange is the same for the bases, as HGVS has it after "c.".
	CodingChange string
	// Part, Base and Residue say where in the gene the change starts, from 1. They may be 0.
	Part, Base, Residue int
}

// LongChange returns Change with the three-letter names of the amino acids.
func (e Effect) LongChange() string { return code.SpellOut(e.Change) }

// A Term is a kind of effect. Graver ones compare as greater.
type Term int

// The terms.
const (
	Intergenic Term = iota
	// InGene is in a gene, but in none of its products, as in an untranslated end.
	InGene
	Intron
	// NonCoding is in an RNA or a pseudogene.
	NonCoding
	Synonymous
	StopRetained
	StartRetained
	// Coding is in a coding sequence whose frame, or whose codon in the query, is not known.
	Coding
	Missense
	InframeInsertion
	InframeDeletion
	SpliceDonor
	SpliceAcceptor
	StopLost
	StartLost
	StopGained
	Frameshift
	Truncation
	Ablation
)

var termNames = [...]string{
	"intergenic_variant", "gene_variant", "intron_variant", "non_coding_transcript_variant", "synonymous_variant", "stop_retained_variant",
	"start_retained_variant", "coding_sequence_variant", "missense_variant", "inframe_insertion", "inframe_deletion", "splice_donor_variant",
	"splice_acceptor_variant", "stop_lost", "start_lost", "stop_gained", "frameshift_variant", "feature_truncation", "feature_ablation",
}

// String returns the name in the Sequence Ontology.
func (t Term) String() string { return termNames[t] }

// Disrupts reports whether the gene is likely to lose its function.
func (t Term) Disrupts() bool { return t >= SpliceDonor }

// Impact returns HIGH, MODERATE, LOW or MODIFIER, as in VCF's ANN.
func (t Term) Impact() string {
	switch {
	case t.Disrupts():
		return "HIGH"
	case t >= Missense:
		return "MODERATE"
	case t >= Synonymous && t != Coding:
		return "LOW"
	}
	return "MODIFIER"
}
