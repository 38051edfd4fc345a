// Package cohort gathers the variants of any number of genomes against one reference. It keeps
// nine bytes for each variant, and no sequence.
package cohort

import (
	"context"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// Cohort is the samples so far.
type Cohort struct {
	ref     *dna.Text
	samples []sample
	// indels has each distinct change of length once, and indelNumbers its index there.
	indels       []change
	indelNumbers map[change]int
	meter        *memory.Meter
}

// A change is a variant without its place.
type change struct{ ref, alt string }

type sample struct {
	// calls ascend by position, with a SNP before an indel.
	calls []call
	// doubts has those of each call.
	doubts []align.Doubts
	// examined ascends too.
	examined []span
}

// A span is the positions [from, to) of the reference.
type span struct{ from, to int }

// A call has a position above its allele: the base of a SNP, or firstIndel plus an indel's number.
type call uint64

const (
	alleleBits = 28
	firstIndel = 4
)

func (c call) position() int { return int(c >> alleleBits) }
func (c call) allele() int   { return int(c & (1<<alleleBits - 1)) }

// New returns a cohort without samples. Their variants go on the budget of ctx.
func New(ctx context.Context, ref *saindex.Text) *Cohort {
	return &Cohort{ref: (*dna.Text)(ref), indelNumbers: map[change]int{}, meter: memory.NewMeter(ctx)}
}

// Add adds the query of a comparison with the reference, as the next sample.
func (c *Cohort) Add(comparison *align.Comparison) error {
	totals, knownIndels := comparison.Summary(), len(c.indels)
	variants := totals.SNPs + totals.Insertions + totals.Deletions
	s := sample{calls: make([]call, 0, variants), doubts: make([]align.Doubts, 0, variants)}
	for v := range comparison.Variants() {
		s.calls = append(s.calls, call((c.ref.Start(v.Record)+v.Start)<<alleleBits|c.alleleOf(v)))
		s.doubts = append(s.doubts, v.Doubts)
	}
	for r := range comparison.Examined() {
		s.examined = append(s.examined, span{c.ref.Start(r.Record) + r.Start, c.ref.Start(r.Record) + r.End})
	}
	c.samples = append(c.samples, s)
	const bytesPerIndel = 200
	added := memory.SizeOf[call](variants) + int64(variants) + memory.ListBytes[span](len(s.examined)) + int64(bytesPerIndel*(len(c.indels)-knownIndels))
	return c.meter.Set(c.meter.Bytes() + added)
}

func (c *Cohort) alleleOf(v align.Variant) int {
	if len(v.Ref) == len(v.Alt) {
		return strings.Index(dna.Letters, v.Alt)
	}
	indel := change{v.Ref, v.Alt}
	number, isKnown := c.indelNumbers[indel]
	if !isKnown {
		number = len(c.indels)
		c.indels, c.indelNumbers[indel] = append(c.indels, indel), number
	}
	return firstIndel + number
}
