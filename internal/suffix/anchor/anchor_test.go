package anchor

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func isAnchor(span string) bool {
	if strings.Contains(span, "N") {
		return false
	}
	var hashes []uint16
	for i := 0; i+seedBases <= len(span); i++ {
		var seed uint16
		for _, letter := range span[i : i+seedBases] {
			seed = seed<<2 | uint16(strings.IndexRune("ACGT", letter))
		}
		hashes = append(hashes, (seed^hashFlip)*hashFactor)
	}
	at := slices.Index(hashes, slices.Min(hashes))
	return at == 0 || at == len(hashes)-1
}

func TestFindFollowsTheDefinitionAndLeavesNoGap(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for gap := 2; gap <= MaxGap; gap++ {
		shape, records := Shape{gap}, oracle.Genome(rng, 3, 2500)
		s := oracle.Joined(records, false)
		set, err := Find(t.Context(), oracle.Pack(records...), shape, 2)
		if err != nil {
			t.Fatal(err)
		}
		for p := range len(s) {
			if got, want := set.Behind(p) == 0, isAnchor(s[p:min(p+shape.Span(), len(s))]); got != want {
				t.Fatalf("gap %d: position %d is an anchor: got %v, want %v", gap, p, got, want)
			}
			if len(oracle.Suffix(s, p)) >= shape.Context() && set.Behind(p+shape.Slack()) > shape.Slack() {
				t.Fatalf("gap %d: no anchor soon after %d", gap, p)
			}
		}
	}
}

func TestKernelMatchesItsPortableTwin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(2, 2))
	for gap := 2; gap <= MaxGap; gap++ {
		packed := oracle.Pack(oracle.Genome(rng, 1, 64*batchWords)...).Packed(0)
		words := 1 + rng.IntN(batchWords)
		got, want := make([]uint64, words), make([]uint64, words)
		markSyncmers(got, packed, gap, new(workspace))
		markSyncmersPortable(want, packed, gap, new(workspace))
		if !slices.Equal(got, want) {
			t.Fatalf("gap %d: got %x, want %x", gap, got, want)
		}
	}
}

func TestNumberingCountsOnAcrossItsParts(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	set := &Set{words: make([]uint64, 70_000)}
	for i := range set.words {
		set.words[i] = rng.Uint64()
	}
	numbering := Numbering{make([]uint64, 2*len(set.words))}
	numbering.Fill(set, 3)
	before := 0
	for p := range set.Between(0, 64*len(set.words)) {
		if numbering.Index(p) != before {
			t.Fatalf("position %d has index %d, want %d", p, numbering.Index(p), before)
		}
		before++
	}
}
