package align

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// pieceLengths are for the pieces from A on. The reference is A to G, unless a case says otherwise.
var pieceLengths = []int{9000, 1500, 6000, 300, 4000, 800, 7000, 2000, 100}

// spell builds records from pieces. A lower-case letter is a reversed piece, N is 100 breaks, and
// a space starts another record.
func spell(layout string, pieces []string) (records []string) {
	for word := range strings.FieldsSeq(layout) {
		record := ""
		for _, letter := range word {
			switch {
			case letter == 'N':
				record += strings.Repeat("N", 100)
			case unicode.IsLower(letter):
				record += oracle.ReverseComplement(pieces[letter-'a'])
			default:
				record += pieces[letter-'A']
			}
		}
		records = append(records, record)
	}
	return records
}

// A plantedEvent covers the pieces of the reference from one letter up to another.
type plantedEvent struct {
	kind     EventKind
	from, to rune
}

func (e plantedEvent) matches(got Event) bool {
	isAt := func(p int, letter rune) bool {
		const slack = 15
		for _, length := range pieceLengths[:letter-'A'] {
			p -= length
		}
		return max(p, -p) <= slack
	}
	return got.Kind == e.kind && isAt(got.Ref.Start, e.from) && isAt(got.Ref.End, e.to)
}

func TestPlantedRearrangementsAreNamed(t *testing.T) {
	t.Parallel()
	cases := map[string][]plantedEvent{
		"ABCDEFG":    nil,
		"EFGABCD":    nil,
		"gf C AB DE": nil,
		"ABCNEFG":    nil,
		"ABCNDEFG":   nil,
		"ABCNEFG D":  nil,
		"ABCDEFGH":   nil,
		"ACDEFG":     {{Lost, 'B', 'C'}},
		"ABCHDEFG":   {{Gained, 'D', 'D'}},
		"ABCIDEFG":   {{Gained, 'D', 'D'}},
		"AHCDEFG":    {{Replaced, 'B', 'C'}},
		"ABCDEBFG":   {{Duplicated, 'B', 'C'}},
		"ABCdEFG":    {{Inverted, 'D', 'E'}},
		"AfedcbG":    {{Inverted, 'B', 'G'}},
		"AbCDEfG":    {{Inverted, 'B', 'C'}, {Inverted, 'F', 'G'}},
		"AedCbFG":    {{Inverted, 'B', 'F'}, {Inverted, 'C', 'D'}},
		"AecbFG":     {{Inverted, 'B', 'F'}, {Lost, 'D', 'E'}},
		"ACBDEFG":    {{Moved, 'B', 'C'}},
		"ACDEbFG":    {{Moved, 'B', 'C'}},
		"ACFDBEG":    {{Moved, 'B', 'C'}, {Moved, 'F', 'G'}},
		"ABC DEFG":   nil,
		"ABCF DE G":  {{Moved, 'F', 'G'}},
		"edcbFGA":    {{Inverted, 'B', 'F'}},
		"cbFGAed":    {{Inverted, 'B', 'F'}},
	}
	harness.Rounds(t, 5, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		pieces, changed := make([]string, len(pieceLengths)), make([]string, len(pieceLengths))
		for i, length := range pieceLengths {
			pieces[i] = random(rng, length)
			changed[i], _ = oracle.PlantVariants(rng, pieces[i], 300)
		}
		for layout, want := range cases {
			query := spell(layout, changed)
			for range 2 {
				got := compare(ctx, t, spell("ABCDEFG", pieces), query, AlignOptions{Many: true}).Structure()
				if !slices.EqualFunc(want, got, plantedEvent.matches) {
					t.Errorf("%s: got %+v", layout, got)
				}
				query[0] = oracle.ReverseComplement(query[0])
			}
		}
		if got := compare(ctx, t, spell("c AB gfED", pieces), spell("ABCgfED", changed), AlignOptions{Many: true}).Structure(); len(got) > 0 {
			t.Errorf("a reference in contigs: got %+v", got)
		}
	})
}
