package satellite

import (
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// absent stands where a copy lacks a base of the unit.
const absent = dna.Break

// A column is what the copies have at one base of the unit.
type column struct {
	// votes counts each base, and absent. inserted counts the first of any bases that come before.
	votes    [absent + 1]uint32
	inserted [absent]uint32
	// The latest copy had symbol here, after so many inserted bases.
	insertions uint32
	symbol     byte
}

// bytesPerColumn is a column, and the copies of a unit that a fit holds.
const bytesPerColumn = 64

// A tally follows an alignment from left to right.
type tally struct {
	text    *dna.Text
	columns []column
	// The next step is at position and at phase, after a run of so many insertions.
	position, phase int
	insertions      uint32
	isSecondCopy    bool
	firstPhase      int

	withUnit, withNeighbours Columns
	composition              [4]int
}

func (t *tally) begin(period, position, phase int) {
	columns := slices.Grow(t.columns[:0], period)[:period]
	clear(columns)
	*t = tally{text: t.text, columns: columns, position: position, phase: phase, firstPhase: phase}
}

func (t *tally) add(steps []step) {
	for _, s := range steps {
		symbol := byte(absent)
		if s != deletion {
			symbol = t.text.Symbol(t.position)
			t.position++
			t.composition[symbol]++
		}
		switch s {
		case match:
			t.withUnit.Matches++
		case mismatch:
			t.withUnit.Mismatches++
		case insertion, deletion:
			t.withUnit.GapBases++
		}
		if s == insertion {
			t.insert(symbol)
		} else {
			t.pair(symbol)
		}
	}
}

func (t *tally) insert(base byte) {
	if t.insertions == 0 {
		t.columns[t.phase].inserted[base]++
	}
	t.insertions++
}

// pair takes a copy's symbol for the next base of the unit.
func (t *tally) pair(symbol byte) {
	c := &t.columns[t.phase]
	if t.isSecondCopy {
		t.compareNeighbours(c, symbol)
	}
	c.votes[symbol]++
	c.symbol, c.insertions, t.insertions = symbol, t.insertions, 0
	t.phase++
	if t.phase == len(t.columns) {
		t.phase = 0
	}
	t.isSecondCopy = t.isSecondCopy || t.phase == t.firstPhase
}

// compareNeighbours counts a copy's column against that of the copy before. Inserted bases are aligned
// with nothing, so only the difference of their numbers counts.
func (t *tally) compareNeighbours(c *column, symbol byte) {
	t.withNeighbours.GapBases += int(max(c.insertions, t.insertions) - min(c.insertions, t.insertions))
	switch {
	case symbol == absent && c.symbol == absent:
	case symbol == absent || c.symbol == absent:
		t.withNeighbours.GapBases++
	case symbol == c.symbol:
		t.withNeighbours.Matches++
	default:
		t.withNeighbours.Mismatches++
	}
}

// consensus returns unit as most copies have it. A tie leaves it as it is.
func (t *tally) consensus(unit []byte) []byte {
	voted := make([]byte, 0, len(unit))
	for i, symbol := range unit {
		c := &t.columns[i]
		if 2*sum(c.inserted[:]) > sum(c.votes[:]) {
			voted = append(voted, commonest(c.inserted[:], dna.A))
		}
		if symbol = commonest(c.votes[:], symbol); symbol != absent {
			voted = append(voted, symbol)
		}
	}
	return root(voted)
}

func sum(votes []uint32) (total int) {
	for _, n := range votes {
		total += int(n)
	}
	return total
}

func commonest(votes []uint32, ifTied byte) byte {
	winner := ifTied
	for symbol, n := range votes {
		if n > votes[winner] {
			winner = byte(symbol)
		}
	}
	return winner
}

// root returns the shortest string of which unit is copies.
func root(unit []byte) []byte {
	for period := 1; 2*period <= len(unit); period++ {
		if unit[period] == unit[0] && len(unit)%period == 0 && slices.Equal(unit[period:], unit[:len(unit)-period]) {
			return unit[:period]
		}
	}
	return unit
}
