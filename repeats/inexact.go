package repeats

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/repeats/internal/inexact"
	"github.com/sufseq/sufseq/saindex"
)

// MaxMismatches is the most substitutions that a repeat may have.
const MaxMismatches = inexact.MaxMismatches

// Kind says how the second copy of a repeat is read.
type Kind int

// The kinds. Inverted is both Reversed and Complemented.
const (
	Direct Kind = iota
	Inverted
	Reversed
	Complemented
)

// InexactOptions choose repeats with mismatches. MinLength must be at least Mismatches+2.
type InexactOptions struct {
	Options
	// Mismatches is the most substitutions, up to 255.
	Mismatches int
	// Kinds is by default Direct and, unless ForwardOnly is set, Inverted.
	Kinds []Kind
}

// Inexact is two intervals of one length that differ in a few bases.
type Inexact struct {
	First, Second      saindex.Place
	Length, Mismatches int
	Kind               Kind
}

// EValue returns how many such repeats are expected by chance among so many bases, as REPuter has it.
func (r Inexact) EValue(bases int) float64 {
	return math.Exp(inexact.LogChance(r.Length, r.Mismatches)) * float64(bases) * float64(bases) / 2
}

var errEnough = errors.New("enough repeats")

// FindInexact yields repeats with substitutions in the order of Find, and ties by their kind. It
// follows the rule of Vmatch and REPuter: each maximal exact pair of MinLength/(Mismatches+1) bases or
// more gives its one extension that is least likely by chance. That rule reads from left to right, so
// the reverse complement of a text may give a slightly different list.
func FindInexact(ctx context.Context, text *saindex.Text, opts InexactOptions, yield func(Inexact) error) error {
	s := inexact.Search{MinLength: opts.MinLength, Mismatches: opts.Mismatches, TempDir: opts.TempDir}
	for kind := Direct; kind <= Complemented; kind++ {
		isUsual := kind == Direct || kind == Inverted && !opts.ForwardOnly
		if slices.Contains(opts.Kinds, kind) || len(opts.Kinds) == 0 && isUsual {
			s.Kinds = append(s.Kinds, inexact.Kind(kind))
		}
	}
	if s.Mismatches < 0 || s.Mismatches > inexact.MaxMismatches || s.MinLength < s.Mismatches+2 || len(s.Kinds) == 0 {
		return fmt.Errorf("repeats: %d bases with %d mismatches, or the kinds, are out of range", s.MinLength, s.Mismatches)
	}
	return eachText(ctx, text, opts.Options, yield, func(ctx context.Context, text *dna.Text, firstRecord, threads int, yield func(Inexact) error) error {
		own, left := s, opts.Top
		own.Text, own.Threads = text, threads
		err := own.Each(ctx, func(r inexact.Repeat) error {
			found := Inexact{pairwalk.Place(text, r.First), pairwalk.Place(text, r.Second), r.Length, r.Mismatches, Kind(r.Kind)}
			found.First.Record += firstRecord
			found.Second.Record += firstRecord
			left--
			if err := yield(found); err != nil || left != 0 {
				return err
			}
			return errEnough
		})
		if errors.Is(err, errEnough) {
			return nil
		}
		return err
	})
}
