package saindex

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// PrimerPair is two primers, each written from 5' to 3' as a pattern.
type PrimerPair struct{ Name, Forward, Reverse string }

// AmpliconOptions choose products. Mismatches is for each primer. With ForwardOnly, only the products
// that start with the forward primer count.
type AmpliconOptions struct {
	SearchOptions
	// MaxLength bounds a product, with its primers; 0 means 5,000.
	MaxLength int
}

// Amplicon is a product of PCR: from a hit of one primer on the forward strand to a hit of the other
// further on, on the reverse strand. The two do not overlap.
type Amplicon struct {
	// Pair counts the pairs from 0.
	Pair int
	Region
	// Mismatches is of both primers. Reverse says that the reverse primer comes first.
	Mismatches int
	Reverse    bool
}

// The most products of one pair, and hits of one primer.
const (
	mostAmplicons  = 1_000_000
	mostPrimerHits = 10_000_000
)

// Amplicons yields every product of the pairs, nested ones too, by pair, record, start, end and strand.
// It yields none if any pair would give more than a million.
func (ix *Index) Amplicons(ctx context.Context, pairs []PrimerPair, opts AmpliconOptions, yield func(Amplicon) error) error {
	_, err := ix.Amplify(ctx, pairs, opts, yield)
	return err
}

// Amplicons is Index.Amplicons for a single use of a text.
func (t *Text) Amplicons(ctx context.Context, pairs []PrimerPair, opts AmpliconOptions, yield func(Amplicon) error) error {
	_, err := t.Amplify(ctx, pairs, opts, yield)
	return err
}

// Amplify is Amplicons that also returns, in order, the pairs without a product.
func (ix *Index) Amplify(ctx context.Context, pairs []PrimerPair, opts AmpliconOptions, yield func(Amplicon) error) ([]FailedPair, error) {
	return amplify(ctx, ix.text, ix.Locate, pairs, opts, yield)
}

// Amplify is Index.Amplify for a single use of a text.
func (t *Text) Amplify(ctx context.Context, pairs []PrimerPair, opts AmpliconOptions, yield func(Amplicon) error) ([]FailedPair, error) {
	return amplify(ctx, t.packed(), t.Locate, pairs, opts, yield)
}

type locator func(ctx context.Context, patterns []string, opts SearchOptions, yield func(Hit) error) error

// A site is where a primer binds.
type site struct {
	start              int
	record, mismatches int32
}

// primerSites has a primer's sites on the forward and on the reverse strand, in order.
type primerSites struct {
	length           int
	forward, reverse []site
}

func amplify(ctx context.Context, text *dna.Text, locate locator, pairs []PrimerPair, opts AmpliconOptions, yield func(Amplicon) error) (failed []FailedPair, err error) {
	const usualMaxLength = 5000
	ctx, opts.Memory = memory.WithLimit(ctx, opts.Memory), 0
	meter := memory.NewMeter(ctx)
	defer meter.Release()
	primers, err := findSites(ctx, locate, pairs, opts.SearchOptions, meter)
	if err != nil {
		return nil, err
	}
	reactions := make([][]reaction, len(pairs))
	for i, pair := range pairs {
		forward, reverse, longest := primers[2*i], primers[2*i+1], cmp.Or(opts.MaxLength, usualMaxLength)
		reactions[i] = []reaction{{text, forward, reverse, longest, false}}
		if !opts.ForwardOnly {
			reactions[i] = append(reactions[i], reaction{text, reverse, forward, longest, true})
		}
		products := 0
		for _, r := range reactions[i] {
			r.each(func(_ site, partners []site, _ int) { products += len(partners) })
		}
		if products > mostAmplicons {
			return nil, fmt.Errorf("primer pair %q would give %d products, and the limit is %d; %s", pair.Name, products, mostAmplicons, unspecific)
		}
		if products == 0 {
			cause, length := reactions[i][0].diagnose()
			failed = append(failed, FailedPair{i, cause, length})
		}
	}
	var products []Amplicon
	for i := range pairs {
		products = products[:0]
		for _, r := range reactions[i] {
			products = r.appendProducts(products, i)
		}
		slices.SortStableFunc(products, func(a, b Amplicon) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start, a.End-b.End) })
		for _, product := range products {
			if err := cmp.Or(ctx.Err(), yield(product)); err != nil {
				return nil, err
			}
		}
	}
	return failed, nil
}

const unspecific = "allow fewer mismatches or shorter products, or take longer primers"

func findSites(ctx context.Context, locate locator, pairs []PrimerPair, opts SearchOptions, meter *memory.Meter) ([]primerSites, error) {
	var patterns []string
	var primers []primerSites
	for _, pair := range pairs {
		patterns = append(patterns, pair.Forward, pair.Reverse)
		primers = append(primers, primerSites{length: len(pair.Forward)}, primerSites{length: len(pair.Reverse)})
	}
	opts.ForwardOnly = false
	hits := 0
	return primers, locate(ctx, patterns, opts, func(h Hit) error {
		own, found := &primers[h.Pattern], site{h.Start, int32(h.Record), int32(h.Mismatches)}
		if h.Reverse {
			own.reverse = append(own.reverse, found)
		} else {
			own.forward = append(own.forward, found)
		}
		if len(own.forward)+len(own.reverse) > mostPrimerHits {
			return fmt.Errorf("a primer of pair %q binds in more than %d places; %s", pairs[h.Pattern/2].Name, mostPrimerHits, unspecific)
		}
		hits++
		return meter.Set(memory.ListBytes[site](hits))
	})
}

// A reaction is the products that start with one primer of a pair.
type reaction struct {
	text          *dna.Text
	first, second primerSites
	longest       int
	isReverse     bool
}

// each passes use every forward site of the first primer, with the reverse sites of the second that
// complete it. Those lie a lap further on if the product has crossed the origin.
func (r reaction) each(use func(from site, partners []site, lap int)) {
	firstAt := func(record int32, start int) int {
		return sort.Search(len(r.second.reverse), func(i int) bool {
			return cmp.Or(int(r.second.reverse[i].record-record), r.second.reverse[i].start-start) >= 0
		})
	}
	for _, from := range r.first.forward {
		ring, longest, laps := r.text.Ring(int(from.record)), r.longest, []int{0}
		if ring.IsCircle {
			longest, laps = min(longest, ring.Length), []int{0, ring.Length}
		}
		for _, lap := range laps {
			low, high := firstAt(from.record, from.start+r.first.length-lap), firstAt(from.record, from.start+longest-r.second.length+1-lap)
			use(from, r.second.reverse[low:max(low, high)], lap)
		}
	}
}

func (r reaction) appendProducts(products []Amplicon, pair int) []Amplicon {
	r.each(func(from site, partners []site, lap int) {
		for _, to := range partners {
			product := Region{int(from.record), from.start, to.start + lap + r.second.length}
			products = append(products, Amplicon{pair, product, int(from.mismatches + to.mismatches), r.isReverse})
		}
	})
	return products
}
