package kmer

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// junctionBytes bounds the memory of spelling every window across an origin, for each k of a range.
func junctionBytes(text *saindex.Text, low, high int) float64 {
	const perWindow = 150
	return float64(len((*dna.Text)(text).Circles())) * float64(high-low+1) * float64(high) * float64(high+perWindow)
}

// hasManyJunctions reports whether it is cheaper to count each k on its own.
func hasManyJunctions(text *saindex.Text, low, high int) bool {
	const alwaysAffordable, bytesPerBase = 8 << 20, 4
	return junctionBytes(text, low, high) > alwaysAffordable+bytesPerBase*float64((*dna.Text)(text).Len())
}

// addJunctions turns the summaries of lines, from low on, into those of circles. It looks each window across
// an origin up in the lines, to learn whether its k-mer is new or was unique.
func addJunctions(ctx context.Context, text *saindex.Text, low, high int, opts saindex.Options, summaries []Summary) error {
	spelled := memory.Allowance(int64(junctionBytes(text, low, high)))
	if err := spelled.Take(ctx); err != nil {
		return err
	}
	defer spelled.Free()
	across := junctionKmers(text, low, high, opts.ForwardOnly)
	kmers := slices.Collect(maps.Keys(across))
	lines, err := text.WithTopology(saindex.AllLinear)
	if err != nil {
		return err
	}
	hits, err := lines.Count(ctx, kmers, saindex.SearchOptions{Options: opts})
	if err != nil || summaries == nil {
		return err
	}
	for i, word := range kmers {
		s, before := &summaries[len(word)-low], hits[i]
		if !opts.ForwardOnly && word == reverseComplement(word) {
			before /= 2 // A palindrome hits on both strands.
		}
		after := before + across[word]
		s.Total, s.MaxCount = s.Total+across[word], max(s.MaxCount, after)
		if before == 0 {
			s.Distinct++
		}
		if before == 1 {
			s.Unique--
		}
		if after == 1 {
			s.Unique++
		}
	}
	return nil
}

// junctionKmers counts the k-mers that cross an origin, for each k from low to high.
func junctionKmers(text *saindex.Text, low, high int, forwardOnly bool) map[string]int {
	counts := map[string]int{}
	for _, record := range (*dna.Text)(text).Circles() {
		length := text.Len(record)
		for k := low; k <= min(high, length); k++ {
			for start := length - k + 1; start < length; start++ {
				word := text.Bases(record, start, start+k)
				if strings.Contains(word, "N") {
					continue
				}
				if !forwardOnly {
					word = min(word, reverseComplement(word))
				}
				counts[word]++
			}
		}
	}
	return counts
}

func reverseComplement(word string) string {
	other := make([]byte, len(word))
	for i := range other {
		other[i] = iupac.Of(word[len(word)-1-i]).Complement().Letter()
	}
	return string(other)
}
