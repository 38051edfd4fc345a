// Package collection compares many genomes: their joint variants, their distances, their clusters and
// their tree.
//
// Near-identical genomes, as of an outbreak, are aligned once each to one reference. Compare does that,
// and a Collection keeps what it needs of each: eight bytes a variant, and the intervals that align.
// Diverse genomes share too little with any one reference, and AllPairs aligns each with each.
// Either way leads to Distances.
package collection

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/saindex"
)

// Options say how genomes are compared.
type Options struct {
	align.AlignOptions
	// Mask has the regions of the reference whose variants are doubtful.
	Mask []saindex.Region
	// MinShare is the part of the reference, or else of the longer genome, that must be compared for a
	// pair to be linked. 0 means a half, and a negative one none.
	MinShare float64
	// LargestBytes, if it is known, is the most memory that reading and aligning one Source takes. A job
	// that cannot fit that is then refused before the first.
	LargestBytes int64
}

// Collection is the variants of some genomes against one reference.
type Collection struct {
	ref     *dna.Text
	opts    Options
	samples []sample
	// indels has each distinct change of length once, and indelNumbers its index there.
	indels       []change
	indelNumbers map[change]int
	// scratch has the calls of a genome until their number is known.
	scratch []call
	// meter has the samples, the scratch, and the first meteredIndels.
	meter         *memory.Meter
	meteredIndels int
}

// A change is a variant without its place.
type change struct{ ref, alt string }

// A sample is what is kept of a genome. Its lists ascend.
type sample struct {
	name string
	// positions is the length of the genome.
	positions int
	// calls has a SNP before an indel of the same position.
	calls []call
	// covered is where the genome aligns or has breaks, and examined the part of that where a variant
	// would have been called.
	covered, examined []span
}

// A call has a position above its doubts, above its allele: the base of a SNP, or firstIndel plus an
// indel's number.
type call uint64

const (
	alleleBits, doubtBits = 24, 4
	firstIndel            = 4
)

func newCall(position int, doubts align.Doubts, allele int) call {
	return call(position<<(doubtBits+alleleBits) | int(doubts)<<alleleBits | allele)
}

func (c call) position() int        { return int(c >> (doubtBits + alleleBits)) }
func (c call) doubts() align.Doubts { return align.Doubts(c >> alleleBits & (1<<doubtBits - 1)) }
func (c call) allele() int          { return int(c & (1<<alleleBits - 1)) }
func (c call) isSNP() bool          { return c.allele() < firstIndel }

// New returns a collection without genomes. What it keeps of them goes on the budget of ctx.
func New(ctx context.Context, ref *saindex.Text, opts Options) *Collection {
	opts.Threads = parallel.Threads(opts.Threads)
	meter := memory.NewMeter(memory.WithLimit(ctx, opts.Memory))
	return &Collection{ref: (*dna.Text)(ref), opts: opts, indelNumbers: map[change]int{}, meter: meter}
}

// Names returns those of the genomes, in the order in which they were added.
func (c *Collection) Names() []string {
	names := make([]string, len(c.samples))
	for i, s := range c.samples {
		names[i] = s.name
	}
	return names
}

// Add adds a genome that was aligned with the collection's reference. If its comparison is a Trusted one,
// the doubtful variants are missing data.
func (c *Collection) Add(g Aligned) error {
	s := sample{name: g.Name, positions: positionsOf(g.Text), covered: c.coveredBy(g)}
	c.scratch = c.scratch[:0]
	room := cap(c.scratch)
	for v := range g.Variants() {
		c.scratch = append(c.scratch, newCall(c.ref.Start(v.Record)+v.Start, v.Doubts, c.alleleOf(change{v.Ref, v.Alt})))
	}
	if err := c.meter.Set(c.meter.Bytes() + memory.ListBytes[call](cap(c.scratch)-room)); err != nil {
		return err
	}
	s.calls = slices.Clone(c.scratch)
	for r := range g.Examined() {
		s.examined = append(s.examined, c.spanOf(r))
	}
	return c.keep(s)
}

func (c *Collection) keep(s sample) error {
	if firstIndel+len(c.indels) > 1<<alleleBits {
		return fmt.Errorf("%s: the genomes have more distinct indels than the limit of %d", s.name, 1<<alleleBits-firstIndel)
	}
	c.samples = append(c.samples, s)
	return c.meter.Set(c.meter.Bytes() + c.takeIndelBytes() + memory.ListBytes[sample](1) + int64(len(s.name)) +
		memory.SizeOf[call](len(s.calls)) + memory.ListBytes[span](len(s.covered)+len(s.examined)))
}

// takeIndelBytes returns the memory of the indels that are new since it was last called.
func (c *Collection) takeIndelBytes() int64 {
	const bytesPerIndel = 200
	added := len(c.indels) - c.meteredIndels
	c.meteredIndels = len(c.indels)
	return int64(bytesPerIndel * added)
}

func (c *Collection) alleleOf(v change) int {
	if len(v.ref) == len(v.alt) {
		return strings.Index(dna.Letters, v.alt)
	}
	number, isKnown := c.indelNumbers[v]
	if !isKnown {
		number = len(c.indels)
		c.indels, c.indelNumbers[v] = append(c.indels, v), number
	}
	return firstIndel + number
}

// lostBy returns the positions that a call deletes, which are none for a SNP or an insertion.
func (c *Collection) lostBy(own call) span {
	if own.isSNP() {
		return span{}
	}
	return span{own.position() + 1, own.position() + len(c.indels[own.allele()-firstIndel].ref)}
}

// basesOf returns the positions at which a sample has a base.
func (c *Collection) basesOf(s sample) []span {
	var lost []span
	for _, own := range s.calls {
		if deleted := c.lostBy(own); deleted.from < deleted.to {
			lost = append(lost, deleted)
		}
	}
	return subtract(s.examined, lost)
}

// coveredBy returns the one-to-one alignments of a genome, each with the runs of breaks beside it.
func (c *Collection) coveredBy(g Aligned) (covered []span) {
	query := (*dna.Text)(g.Text)
	for _, a := range g.Alignments {
		if a.Extra {
			continue
		}
		before, after := breaksFrom(query, a.Query.Record, a.Query.Start-1, -1), breaksFrom(query, a.Query.Record, a.Query.End, +1)
		if a.Reverse {
			before, after = after, before
		}
		a.Ref.Start, a.Ref.End = max(a.Ref.Start-before, 0), min(a.Ref.End+after, c.ref.Length(a.Ref.Record))
		covered = append(covered, c.spanOf(a.Ref))
	}
	return merged(covered)
}

// breaksFrom counts the breaks of a record in a row, from an offset on in steps.
func breaksFrom(text *dna.Text, record, offset, step int) (breaks int) {
	for ; offset >= 0 && offset < text.Length(record) && text.IsBreak(text.Start(record)+offset); offset += step {
		breaks++
	}
	return breaks
}

func (c *Collection) spanOf(r saindex.Region) span {
	return span{c.ref.Start(r.Record) + r.Start, c.ref.Start(r.Record) + r.End}
}

// positionsOf returns the length of all records together.
func positionsOf(text *saindex.Text) int { return (*dna.Text)(text).ForwardLen() - text.Records() }
