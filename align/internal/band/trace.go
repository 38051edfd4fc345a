package band

import "slices"

// trace appends the path from the box's start to cell (i, j), in the texts' positions. It
// prefers a column to a gap, which puts each gap as near the start as it can lie.
//
// The table keeps no directions. A cell that does not follow from the one before it on its
// diagonal ends a gap, and the gap's start is the nearest cell whose score explains it.
func (t *table) trace(path []Block, i, j int) []Block {
	first := len(path)
	for i > 0 && j > 0 {
		end, here := i, t.score(i, j)
		for i > 0 && j > 0 {
			before := t.score(i-1, j-1)
			if before+int(scoreOfSum[(t.ref[origin+i]+t.query[queryAt(j)])&31]) != here {
				break
			}
			i, j, here = i-1, j-1, before
		}
		if end > i {
			path = append(path, t.block(i, j, end-i))
		}
		if i > 0 && j > 0 {
			i, j = t.gapStart(i, j, here)
		}
	}
	if !t.box.Leftward {
		slices.Reverse(path[first:])
	}
	return path
}

// gapStart returns the cell before the gap that ends in a cell of the given score.
func (t *table) gapStart(i, j, score int) (startI, startJ int) {
	for length := 1; length <= max(i, j); length++ {
		before := score - GapScore(length)
		if length <= i && t.score(i-length, j) == before {
			return i - length, j
		}
		if length <= j && t.score(i, j-length) == before {
			return i, j - length
		}
	}
	return 0, 0
}

// block returns the columns that follow cell (i, j).
func (t *table) block(i, j, length int) Block {
	if t.box.Leftward {
		return Block{t.box.Ref - i - length, t.box.Query - j - length, length}
	}
	return Block{t.box.Ref + i, t.box.Query + j, length}
}
