package band

import (
	"math"
	"math/bits"
	"slices"
)

const (
	vectorLanes = 16
	// maxLanes is the widest band. Its anti-diagonals cross twice as many diagonals.
	maxLanes = 4 * vectorLanes
	// A leg is legSteps anti-diagonals, which the kernel fills in one call. The band is
	// steered between legs.
	legSteps = 32
	maxLegs  = 2*MaxLength/legSteps + 1
	// origin is the room before index 0 of a stretch, where the first rows overhang.
	origin = 2 * maxLanes
	// stripLength has room for a band that has run off the end of its box on either axis.
	stripLength = origin + maxLegs*legSteps + 2*maxLanes
	// unreached is the score of a cell that no path has reached.
	unreached = math.MinInt16
)

// table is the filled band. Row d holds the cells with i + j = d, by ascending i. From one row to
// the next, the first i either stays or moves on by one.
type table struct {
	box   Box
	width int
	// last is the last row that is filled, and low its first i. lastMove is 1 if that moved.
	last, low, lastMove int
	// legs[k] describes the rows from k*legSteps+1 on.
	legs [maxLegs]leg
	// cells has the rows from -1 on, each after a guard cell that is unreached.
	cells [(maxLegs*legSteps + 3) * (maxLanes + 1)]int16
	// ref is indexed by origin+i. query is indexed by queryAt(j), so that it too ascends along
	// a row. Both have the code of the base that a cell's last column would take.
	ref, query [stripLength]byte
	// A cell's best score if its path ends in a gap: insertions by i like ref, and deletions by
	// j like query. Each row replaces them with those of the next row.
	insertions, deletions [stripLength]int16
	// refReady and queryReady are the first i and j for which those arrays are not set up.
	refReady, queryReady int
}

type leg struct {
	// low is the first i of the row before the leg, and bit s of moves is the move at step s.
	low   int
	moves uint32
}

func queryAt(j int) int { return stripLength - 1 - origin - j }

// rowAt returns the index in cells of the first lane of row d.
func (t *table) rowAt(d int) int { return (d+1)*(t.width+1) + 1 }

// begin fills rows -1 and 0 of a band whose middle is the given diagonal, i - j.
func (t *table) begin(box Box, width, diagonal int) {
	t.box, t.width = box, width
	t.last, t.low, t.lastMove = 0, diagonal>>1-width/2+1, 1-diagonal&1
	for i := range t.cells[:t.rowAt(1)] {
		t.cells[i] = unreached
	}
	t.cells[t.rowAt(0)-t.low] = 0
	for k := -maxLanes; k <= 0; k++ {
		t.ref[origin+k], t.insertions[origin+k] = outsideCode, unreached
		t.query[queryAt(k)], t.deletions[queryAt(k)] = outsideCode, unreached
	}
	t.insertions[origin], t.deletions[queryAt(0)] = GapOpen+GapExtend, GapOpen+GapExtend
	t.refReady, t.queryReady = 1, 1
}

// advance fills the next leg, or its first steps, and returns its highest score. The band goes
// straight on, but for a few lanes towards drift.
func (a *Aligner) advance(steps, drift int) int {
	moves := steer(a.lastMove, drift)
	newLow := a.low + bits.OnesCount32(moves<<(legSteps-steps))
	a.reveal(newLow+a.width, a.last+steps-newLow+1)
	a.legs[a.last/legSteps] = leg{a.low, moves}
	highest := fillRows(&a.table, &sweep{
		row: a.rowAt(a.last + 1), ref: origin + a.low, query: queryAt(a.last - a.low),
		width: a.width, steps: steps, moves: uint64(moves), lastMove: a.lastMove,
	})
	a.last, a.low, a.lastMove = a.last+steps, newLow, int(moves>>(steps-1)&1)
	return highest
}

// steer returns the moves of a leg. Every other step moves, but for up to four that are changed.
func steer(lastMove, drift int) uint32 {
	const evenSteps, everyEighth, mostChanges = 0x55555555, 0x01010101, 4
	changes := min(max(drift, -drift), mostChanges)
	changed := uint32(everyEighth & (1<<(8*changes) - 1))
	straight := uint32(evenSteps) << lastMove
	if drift < 0 {
		return straight &^ (changed << lastMove)
	}
	return straight | changed<<(1-lastMove)
}

// reveal sets the strips up for all cells below refEnd and queryEnd. An extension mostly stops
// long before its box does, so bases are unpacked as they are needed.
func (a *Aligner) reveal(refEnd, queryEnd int) {
	const batch = 56
	box := &a.box
	for ; a.refReady < refEnd; a.refReady += batch {
		at := origin + a.refReady
		unpack(a.ref[at:at+batch], a.Ref, box.Ref, box.RefLength, a.refReady-1, box.Leftward, 0)
		copy(a.insertions[at:at+batch], unreachedRow[:])
	}
	for ; a.queryReady < queryEnd; a.queryReady += batch {
		at := queryAt(a.queryReady + batch - 1)
		unpack(a.query[at:at+batch], a.Query, box.Query, box.QueryLength, a.queryReady-1, box.Leftward, math.MaxUint64)
		slices.Reverse(a.query[at : at+batch])
		copy(a.deletions[at:at+batch], unreachedRow[:])
	}
}

var unreachedRow = [maxLanes]int16(slices.Repeat([]int16{unreached}, maxLanes))

// lowOf returns the first i of a filled row.
func (t *table) lowOf(d int) int {
	l := &t.legs[uint(max(d-1, 0))/legSteps]
	steps := d - max(d-1, 0)&^(legSteps-1)
	return l.low + bits.OnesCount64(uint64(l.moves)&(1<<(uint(steps)&63)-1))
}

// score returns the score of a cell in a filled row.
func (t *table) score(i, j int) int {
	if i+j == 0 {
		return 0
	}
	lane := i - t.lowOf(i+j)
	if uint(lane) >= uint(t.width) {
		return unreached
	}
	return int(t.cells[t.rowAt(i+j)+lane])
}

// bestLane returns the lane of the last row's highest score.
func (t *table) bestLane() int {
	row := t.cells[t.rowAt(t.last):][:t.width]
	return slices.Index(row, slices.Max(row))
}

// find returns the first cell of a leg that has the given score.
func (t *table) find(leg, score int) (i, j int) {
	first := t.rowAt(leg*legSteps + 1)
	offset := slices.Index(t.cells[first:], int16(score))
	d := leg*legSteps + 1 + offset/(t.width+1)
	i = t.lowOf(d) + offset%(t.width+1)
	return i, d - i
}
