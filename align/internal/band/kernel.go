package band

// A sweep tells the kernel which rows to fill.
type sweep struct {
	// row is the index in cells of the first row to fill. ref and query are the indexes in
	// the strips of the first lane of the row before it.
	row, ref, query int
	width, steps    int
	// Bit s of moves is the move at step s, and lastMove the one before the first.
	moves    uint64
	lastMove int
}

// fillRowsPortable fills the rows of a sweep, and returns their highest score. Scores stop
// falling at unreached.
func fillRowsPortable(t *table, s *sweep) int {
	highest := unreached
	row, refAt, queryAt, lastMove := s.row, s.ref, s.query, s.lastMove
	for step := range s.steps {
		move := int(s.moves >> step & 1)
		refAt, queryAt = refAt+move, queryAt+move-1
		scores := t.cells[row:][:s.width]
		diagonal := t.cells[row-2*(s.width+1)+move+lastMove-1:][:len(scores)]
		ref, insertions := t.ref[refAt:][:len(scores)], t.insertions[refAt:][:len(scores)]
		query, deletions := t.query[queryAt:][:len(scores)], t.deletions[queryAt:][:len(scores)]
		for lane := range scores {
			inserted, deleted := int(insertions[lane]), int(deletions[lane])
			score := max(int(diagonal[lane])+int(scoreOfSum[(ref[lane]+query[lane])&31]), inserted, deleted)
			opened := max(score+GapOpen+GapExtend, unreached)
			scores[lane] = int16(score)
			insertions[lane] = int16(max(inserted+GapExtend, opened))
			deletions[lane] = int16(max(deleted+GapExtend, opened))
			highest = max(highest, score)
		}
		t.cells[row+s.width] = unreached
		row, lastMove = row+s.width+1, move
	}
	return highest
}
