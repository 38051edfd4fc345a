package findings

import (
	"context"
	"errors"

	"github.com/sufseq/sufseq/repeats/kmer"
)

// Reads are those of one genome.
type Reads struct {
	// File is the first of their files.
	File          string
	Input         kmer.Input
	Ploidy        int
	MaskLowercase bool
}

// ReadSet is what reads say of their genome, and of its assembly.
type ReadSet struct {
	File string
	Bins []kmer.Bin
	// Profile is nil if the histogram has no peak, and Assessment if there is no assembly.
	Profile    *kmer.Profile
	Assessment *kmer.Assessment
	Cautions   []string
}

func (r *Results) readStep(reads Reads) step {
	r.Reads = &ReadSet{File: reads.File}
	opts := kmer.Options{Options: r.Options.Options, MaskLowercase: reads.MaskLowercase}
	opts.ForwardOnly = false // Reads come from both strands.
	return func(ctx context.Context) error {
		if err := r.Reads.count(ctx, reads.Input, r.Genomes, r.K, opts); err != nil {
			return err
		}
		return r.Reads.fit(r.K, reads.Ploidy)
	}
}

func (s *ReadSet) count(ctx context.Context, reads kmer.Input, assemblies []*Genome, k int, opts kmer.Options) (err error) {
	if len(assemblies) == 0 {
		s.Bins, err = kmer.Count(ctx, reads, k, opts)
		return err
	}
	s.Assessment, err = kmer.Assess(ctx, assemblies[0].Text, reads, k, kmer.AssessOptions{Options: opts})
	if err == nil {
		s.Bins, s.Cautions = s.Assessment.Histogram, s.Assessment.Warnings
	}
	return err
}

func (s *ReadSet) fit(k, ploidy int) error {
	profile, err := kmer.NewProfile(s.Bins, k, kmer.ProfileOptions{Ploidy: ploidy})
	if errors.Is(err, kmer.ErrNoPeak) {
		s.Cautions = append(s.Cautions, err.Error())
		return nil
	}
	s.Profile, s.Cautions = &profile, append(s.Cautions, profile.Warnings...)
	return err
}
