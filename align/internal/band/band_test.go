package band

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// pairs yields aligners of two related stretches, with other bases on both sides of each.
func pairs(t *testing.T, test func(a *Aligner, box Box, ref, query string)) {
	t.Helper()
	a := new(Aligner)
	for round := 0; round < 600 && !t.Failed(); round++ {
		rng := rand.New(rand.NewPCG(uint64(round), 1))
		ref := oracle.Random(rng, []string{"ACGT", "ACGT", "AT", "AACCGGTTN"}[rng.IntN(4)], rng.IntN(4<<rng.IntN(8)))
		query := oracle.Mutate(rng, ref, 0.15*rng.Float64())
		if cut := rng.IntN(len(query) + 1); round%3 == 0 {
			query = query[:cut] + oracle.Random(rng, "ACGT", rng.IntN(50)) + query[cut:]
		}
		if round%2 == 0 {
			ref, query = query, ref
		}
		a.Ref, a.Query = oracle.Pack("GAT"+ref+"TACA"), oracle.Pack("T"+query+"TACA")
		test(a, Box{Ref: 3, Query: 1, RefLength: len(ref), QueryLength: len(query)}, ref, query)
		if t.Failed() {
			t.Logf("in round %d, with %s and %s", round, ref, query)
		}
	}
}

// replay scores a path from one corner to another.
func replay(a *Aligner, from Block, path []Block, to Block) (score int) {
	for _, b := range append(slices.Clone(path), to) {
		for _, gap := range []int{b.Ref - from.RefEnd(), b.Query - from.QueryEnd()} {
			if gap != 0 {
				score += GapScore(max(gap, -1000*gap))
			}
		}
		for k := range b.Length {
			score += ColumnScore(a.Ref.Symbol(b.Ref+k), a.Query.Symbol(b.Query+k))
		}
		from = b
	}
	return score
}

func corners(box Box) (start, end Block) {
	return Block{Ref: box.Ref, Query: box.Query}, Block{Ref: box.Ref + box.RefLength, Query: box.Query + box.QueryLength}
}

func TestGlobalEqualsPlainDynamicProgramming(t *testing.T) {
	pairs(t, func(a *Aligner, box Box, ref, query string) {
		start, end := corners(box)
		path, score := a.Global(nil, box)
		want := oracle.AlignmentScores(ref, query)[len(ref)][len(query)]
		if replayed := replay(a, start, path, end); score != want || replayed != want {
			t.Errorf("got a score of %d and a path worth %d, want %d", score, replayed, want)
		}
	})
}

func TestExtendFindsTheBestCellInEitherDirection(t *testing.T) {
	highest := func(ref, query string) (best int) {
		for _, row := range oracle.AlignmentScores(ref, query) {
			best = max(best, slices.Max(row))
		}
		return best
	}
	pairs(t, func(a *Aligner, box Box, ref, query string) {
		const drop = 200
		start, end := corners(box)
		path, score := a.Extend(nil, box, drop)
		stop := start
		if len(path) > 0 {
			stop = Block{Ref: path[len(path)-1].RefEnd(), Query: path[len(path)-1].QueryEnd()}
		}
		if want, replayed := highest(ref, query), replay(a, start, path, stop); score != want || replayed != want {
			t.Errorf("rightwards: got a score of %d and a path worth %d, want %d", score, replayed, want)
		}

		box.Ref, box.Query, box.Leftward = end.Ref, end.Query, true
		path, score = a.Extend(nil, box, drop)
		stop = append(path, end)[0]
		stop.Length = 0
		want := highest(oracle.ReverseComplement(ref), oracle.ReverseComplement(query))
		if replayed := replay(a, stop, path, end); score != want || replayed != want {
			t.Errorf("leftwards: got a score of %d and a path worth %d, want %d", score, replayed, want)
		}
	})
}

func TestToEdgeFindsTheBestCellOfTheEdge(t *testing.T) {
	pairs(t, func(a *Aligner, box Box, ref, query string) {
		if len(ref) > 60 || len(query) > 60 {
			return
		}
		_, score := a.ToEdge(nil, box, true, false)
		if want := slices.Max(oracle.AlignmentScores(ref, query)[len(ref)]); score != want {
			t.Errorf("got %d, want %d", score, want)
		}
	})
}

func TestGapsLieLeftmost(t *testing.T) {
	a := &Aligner{Ref: oracle.Pack("GTCACACAGT"), Query: oracle.Pack("GTCACAGT")}
	path, _ := a.Global(nil, Box{RefLength: 10, QueryLength: 8})
	if want := []Block{{0, 0, 2}, {4, 2, 6}}; !slices.Equal(path, want) {
		t.Errorf("got %v, want %v", path, want)
	}
}

func TestTheLongestBoxesFit(t *testing.T) {
	bases := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", MaxLength)
	a := &Aligner{Ref: oracle.Pack(bases), Query: oracle.Pack(bases)}
	if _, score := a.Extend(nil, Box{RefLength: MaxLength, QueryLength: MaxLength}, 100); score != MaxLength {
		t.Errorf("Extend: got %d, want %d", score, MaxLength)
	}
	want := MaxLength - MaxShift + GapScore(MaxShift)
	for _, box := range []Box{{RefLength: MaxLength, QueryLength: MaxLength - MaxShift}, {RefLength: MaxLength - MaxShift, QueryLength: MaxLength}} {
		if _, score := a.Global(nil, box); score != want {
			t.Errorf("Global: got %d, want %d", score, want)
		}
	}
}

func TestKernelEqualsItsPortableTwin(t *testing.T) {
	twin := new(table)
	pairs(t, func(a *Aligner, box Box, _, _ string) {
		a.begin(box, vectorLanes*(1+box.RefLength%4), 0)
		a.advance(legSteps, 0)
		a.reveal(4*legSteps, 4*legSteps)
		*twin = a.table
		s := sweep{
			row: a.rowAt(a.last + 1), ref: origin + a.low, query: queryAt(a.last - a.low),
			width: a.width, steps: legSteps, moves: uint64(steer(a.lastMove, box.QueryLength%9-4)), lastMove: a.lastMove,
		}
		if fillRows(&a.table, &s) != fillRowsPortable(twin, &s) || a.table != *twin {
			t.Error("the tables differ")
		}
	})
}

func BenchmarkExtend(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	ref := oracle.Random(rng, "ACGT", 2*MaxLength)
	a := &Aligner{Ref: oracle.Pack(ref), Query: oracle.Pack(oracle.Mutate(rng, ref, 0.05))}
	b.SetBytes(MaxLength)
	var path []Block
	for b.Loop() {
		path, _ = a.Extend(path[:0], Box{RefLength: MaxLength, QueryLength: MaxLength}, 100)
	}
}
