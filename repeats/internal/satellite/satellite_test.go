package satellite

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

var usual = Search{MinScore: 50, MaxPeriod: 2000, Threads: 2, LeastChunk: UsualChunk}

func find(t *testing.T, s Search, text *dna.Text) (arrays []Array) {
	t.Helper()
	err := s.Find(t.Context(), text, func(a Array) error {
		arrays = append(arrays, a)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return arrays
}

func asCircles(records ...string) *dna.Text {
	return oracle.Pack(records...).WithCircles(func(dna.Note) bool { return true })
}

// worn changes bases at a rate: of ten, eight are replaced, one is lost and one gains a neighbour.
func worn(rng *rand.Rand, bases string, rate float64) string {
	var changed strings.Builder
	for _, base := range bases {
		switch kind := rng.IntN(10); {
		case rng.Float64() >= rate:
			changed.WriteRune(base)
		case kind < 8:
			changed.WriteString(oracle.Random(rng, strings.Replace("ACGT", string(base), "", 1), 1))
		case kind == 8:
			changed.WriteString(string(base) + oracle.Random(rng, "ACGT", 1))
		}
	}
	return changed.String()
}

func primitiveUnit(rng *rand.Rand, period int) string {
	for {
		if unit := oracle.Random(rng, "ACGT", period); !strings.Contains((unit + unit)[1:2*period-1], unit) {
			return unit
		}
	}
}

// A best is the highest score of some alignments, and the range of the matches of those that have it.
type best struct{ score, fewest, most int }

func (b best) plus(score, matches int) best {
	return best{b.score + score, b.fewest + matches, b.most + matches}
}

func (b best) or(other best) best {
	switch {
	case b.score > other.score:
		return b
	case b.score < other.score:
		return other
	}
	return best{b.score, min(b.fewest, other.fewest), max(b.most, other.most)}
}

// alignWhole aligns two strings from end to end, in a full table.
func alignWhole(text, copies string) best {
	row := make([]best, len(copies)+1)
	for j := range row {
		row[j].score = -7 * j
	}
	for i := range len(text) {
		diagonal := row[0]
		row[0] = row[0].plus(-7, 0)
		for j := range len(copies) {
			paired := diagonal.plus(-7, 0)
			if text[i] == copies[j] {
				paired = diagonal.plus(2, 1)
			}
			diagonal = row[j+1]
			row[j+1] = paired.or(row[j].plus(-7, 0)).or(row[j+1].plus(-7, 0))
		}
	}
	return row[len(copies)]
}

// expectTrue checks all that an array says against its bases.
func expectTrue(t *testing.T, a Array, record string) {
	t.Helper()
	bases := (record + record)[a.Start:a.End]
	if strings.Contains(bases+a.Unit, "N") || strings.Contains((a.Unit + a.Unit)[1:2*len(a.Unit)-1], a.Unit) {
		t.Fatalf("%+v holds an N, or its unit is a run", a)
	}
	want := alignWhole(bases, strings.Repeat(a.Unit, a.UnitBases/len(a.Unit)+1)[:a.UnitBases])
	c := a.WithUnit
	isBalanced := a.Score == 2*c.Matches-7*(c.Mismatches+c.GapBases) && len(bases)+a.UnitBases == 2*(c.Matches+c.Mismatches)+c.GapBases
	if a.Score != want.score || c.Matches < want.fewest || c.Matches > want.most || !isBalanced {
		t.Fatalf("got %+v, but the best alignment of %s is %+v", a, bases, want)
	}
	for base, count := range a.Composition {
		if count != strings.Count(bases, dna.Letters[base:base+1]) {
			t.Fatalf("%+v miscounts %s", a, bases)
		}
	}
}

// mixture has arrays of all kinds close together, within each other, and cut by N.
func mixture(rng *rand.Rand) string {
	var record strings.Builder
	for range rng.IntN(8) {
		unit := oracle.Random(rng, []string{"ACGT", "AATTAATTCG"}[rng.IntN(2)], 1+rng.IntN(1<<rng.IntN(7)))
		if rng.IntN(4) == 0 {
			unit = worn(rng, strings.Repeat(unit, 3), 0.1) + "C"
		}
		record.WriteString(worn(rng, strings.Repeat(unit, 2+rng.IntN(4+150/len(unit))), 0.1*rng.Float64()))
		record.WriteString(oracle.Random(rng, []string{"ACGT", "ACGTACGTN"}[rng.IntN(2)], rng.IntN(1<<rng.IntN(10))))
	}
	return record.String()
}

func TestRowsAreTrueOfTheBestAlignment(t *testing.T) {
	t.Parallel()
	rng, rows := rand.New(rand.NewPCG(1, 1)), 0
	for range 150 {
		records := []string{mixture(rng), mixture(rng), mixture(rng)}
		text, areCircles := oracle.Pack(records...), rng.IntN(3) == 0
		if areCircles {
			text = asCircles(records...)
		}
		s := Search{MinScore: 20 + rng.IntN(60), MaxPeriod: 1 + rng.IntN(200), Threads: 1}
		arrays := find(t, s, text)
		for _, a := range arrays {
			record := records[a.Record]
			expectTrue(t, a, record)
			if a.Score < s.MinScore || len(a.Unit) > s.MaxPeriod || a.Start >= len(record) || a.End-a.Start > len(record) || a.End > len(record) && !areCircles {
				t.Fatalf("%+v was not asked for by %+v", a, s)
			}
		}
		if !slices.IsSortedFunc(arrays, func(a, b Array) int { return (a.Record-b.Record)<<32 + a.Start - b.Start }) {
			t.Fatalf("out of order: %+v", arrays)
		}
		s.Threads = 3
		if !reflect.DeepEqual(find(t, s, text), arrays) {
			t.Fatalf("the threads change the arrays of %q", records)
		}
		rows += len(arrays)
	}
	if rows < 500 {
		t.Errorf("only %d rows were checked", rows)
	}
}

func TestOtherRecordsChangeNothing(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		s, before, record := Search{MinScore: 50, MaxPeriod: 100, Threads: 2}, mixture(rng), mixture(rng)+mixture(rng)
		alone := find(t, s, oracle.Pack("", record))
		beside := slices.DeleteFunc(find(t, s, oracle.Pack(before, record)), func(a Array) bool { return a.Record == 0 })
		if !slices.Equal(alone, beside) {
			t.Fatalf("got %+v after another record, and %+v alone", beside, alone)
		}
	}
}

func expectOneRow(t *testing.T, arrays []Array, start, end, period int) {
	t.Helper()
	if len(arrays) != 1 {
		t.Fatalf("period %d: got %d rows: %.300v", period, len(arrays), arrays)
	}
	a := arrays[0]
	if shared := min(a.End, end) - max(a.Start, start); 10*shared < 8*(end-start) || math.Abs(float64(len(a.Unit)-period)) > 0.03*float64(period) {
		t.Errorf("got %d to %d with period %d, want %d to %d with %d", a.Start, a.End, len(a.Unit), start, end, period)
	}
}

func TestAPlantedArrayIsOneRow(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 3))
	for _, period := range []int{1, 2, 3, 5, 7, 12, 21, 40, 68, 171, 360, 1000, 1900, 5000, 70_000} {
		for _, rate := range []float64{0, 0.02, 0.05} {
			s, copies := usual, max(3+rng.IntN(6), 200/period)
			if period > s.MaxPeriod {
				s.MaxPeriod, copies = math.MaxInt, 3
			}
			array := worn(rng, strings.Repeat(primitiveUnit(rng, period), copies), rate)
			record := oracle.Random(rng, "ACGT", 500) + array + oracle.Random(rng, "ACGT", 500)
			expectOneRow(t, find(t, s, oracle.Pack(record)), 500, 500+len(array), period)
		}
	}
}

func TestAnArrayOfManyChunksAndLegsIsOneRow(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(4, 4))
	for _, period := range []int{2, 9, 171} {
		unit := primitiveUnit(rng, period)
		record := oracle.Random(rng, "ACGT", 3000) + worn(rng, strings.Repeat(unit, 9000/period), 0.05) + oracle.Random(rng, "ACGT", 3000)
		arrays := find(t, Search{MinScore: 50, MaxPeriod: 200, Threads: 3}, oracle.Pack(record))
		expectOneRow(t, arrays, 3000, len(record)-3000, period)
		if !strings.Contains(unit+unit, arrays[0].Unit) {
			t.Errorf("the consensus of %s is %s", unit, arrays[0].Unit)
		}
		if !testing.Short() {
			expectTrue(t, arrays[0], record)
		}
	}
}

func TestAnArrayCrossesTheOrigin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 5))
	array := worn(rng, strings.Repeat(primitiveUnit(rng, 30), 12), 0.03)
	circle := array + oracle.Random(rng, "ACGT", 4000)
	for turn := 30; turn < len(array); turn += 11 {
		arrays := find(t, usual, asCircles(circle[turn:]+circle[:turn]))
		expectOneRow(t, arrays, len(circle)-turn, len(circle)-turn+len(array), 30)
	}
	whole := find(t, usual, asCircles(strings.Repeat("ACG", 500)))
	if len(whole) != 1 || whole[0].Start != 0 || whole[0].End != 1500 || whole[0].Unit != "ACG" || whole[0].UnitBases != 1500 {
		t.Errorf("a circle that is one run gives %+v", whole)
	}
}

func TestNeighboursAreComparedThroughTheUnit(t *testing.T) {
	t.Parallel()
	// Of six copies the second has a changed base and the fourth lacks one, and each of those has two neighbours.
	const unit = "ACGGTCATTC"
	record := unit + "ACGGACATTC" + unit + "ACGGTCTTC" + unit + unit
	want := []Array{{0, 0, 59, unit, 60, 58*2 - 14, Columns{58, 1, 1}, Columns{46, 2, 2}, [4]int{12, 18, 12, 17}}}
	if got := find(t, usual, oracle.Pack(record)); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestChanceAndBreaksMakeNoArray(t *testing.T) {
	t.Parallel()
	random := oracle.Random(rand.New(rand.NewPCG(6, 6)), "ACGT", 200_000)
	if got := find(t, usual, oracle.Pack(random, strings.Repeat("N", 5000), strings.Repeat("ACGTTN", 500), "", "A")); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
}
