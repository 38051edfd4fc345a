// Package band aligns two stretches of DNA with affine gaps. It knows nothing of genomes.
//
// Cell (i, j) of the table is the best score of i reference bases against j query bases. Only a
// band of it is filled, one anti-diagonal at a time (table.go): those cells do not depend on each
// other, so a vector holds 16 of them (kernel.go). The cost is linear in the length, however
// unlike the stretches are. The path is read back from the scores alone (trace.go).
package band

import (
	"math"
	"slices"
	"unsafe"

	"github.com/sufseq/sufseq/internal/dna"
)

// MaxLength is the longest stretch that one call aligns. It keeps scores within 16 bits.
const MaxLength = 4000

// MaxShift is the most by which the lengths of the stretches may differ in Global. The widest
// band leaves at least 14 diagonals to each side of such a gap.
const MaxShift = 98

// A Block is a run of columns without a gap. A path is a list of them, from left to right.
type Block struct{ Ref, Query, Length int }

// RefEnd returns the reference position after the block.
func (b Block) RefEnd() int { return b.Ref + b.Length }

// QueryEnd returns the query position after the block.
func (b Block) QueryEnd() int { return b.Query + b.Length }

// Diagonal is the same for blocks that no gap separates.
func (b Block) Diagonal() int { return b.Ref - b.Query }

// A Box is the stretches to align: RefLength bases from position Ref on, and the like of the
// query. If Leftward is set, they are the bases before those positions, read backwards.
type Box struct {
	Ref, Query             int
	RefLength, QueryLength int
	Leftward               bool
}

// Turned returns a box that has the same start, and the other direction.
func (b Box) Turned() Box {
	b.Leftward = !b.Leftward
	return b
}

// Aligner aligns stretches of two texts. It is one worker's scratch, and does not allocate.
type Aligner struct {
	Ref, Query *dna.Text
	table
}

// AlignerBytes is the memory of an Aligner.
const AlignerBytes = int64(unsafe.Sizeof(Aligner{}))

// Global appends to path the best alignment of the whole box, and returns its score. Of equal
// ones it takes that whose gaps lie nearest the box's start. It is the best of all unless that
// strays 63 diagonals from halfway between the corners.
func (a *Aligner) Global(path []Block, box Box) (_ []Block, score int) {
	n, m := box.RefLength, box.QueryLength
	shift := max(n-m, m-n)
	// Most short boxes have few differences, which the narrowest band proves.
	const basesPerLane = 24
	width := widthFor(shift, min(n, m)/basesPerLane)
	score = a.fillBox(box, width)
	// A path that strays by a diagonal loses a match, and has two more gap bases.
	loss := Match*min(n, m) + 2*GapOpen + GapExtend*shift - score
	if needed := widthFor(shift, loss/(Match-2*GapExtend)); needed > width {
		score = a.fillBox(box, needed)
	}
	return a.trace(path, n, m), score
}

// widthFor returns the lanes of a band that holds both corners, and margin diagonals beyond.
func widthFor(shift, margin int) int {
	lanes := (shift+1)/2 + max(margin, 0) + 2
	return min((lanes+vectorLanes-1)/vectorLanes*vectorLanes, maxLanes)
}

// fillBox fills a straight band between the corners of box, and returns the last one's score.
func (a *Aligner) fillBox(box Box, width int) int {
	n, m := box.RefLength, box.QueryLength
	a.begin(box, width, (n-m)/2)
	for a.last < n+m {
		a.advance(min(legSteps, n+m-a.last), 0)
	}
	return a.score(n, m)
}

// Extend appends to path the best alignment that starts at the box's start and ends anywhere,
// and returns its score. It gives up where the score has fallen drop below its best. The band
// follows the best cells, so gaps may add up to any shift.
func (a *Aligner) Extend(path []Block, box Box, drop int) (_ []Block, score int) {
	if box.RefLength == 0 || box.QueryLength == 0 {
		return path, 0
	}
	a.begin(box, maxLanes, 0)
	bestLeg, drift := -1, 0
	for leg := 0; a.last < box.RefLength+box.QueryLength; leg++ {
		highest := a.advance(legSteps, drift)
		if highest > score {
			score, bestLeg = highest, leg
		}
		if highest < score-drop {
			break
		}
		drift = a.bestLane() - maxLanes/2
	}
	if bestLeg < 0 {
		return path, 0
	}
	i, j := a.find(bestLeg, score)
	return a.trace(path, i, j), score
}

// ToEdge appends to path the best alignment that starts at the box's start and takes all of its
// reference bases, if wholeRef is set, or all of its query bases, if wholeQuery is. It returns
// the score. At least one must be set, and the band must reach that edge.
func (a *Aligner) ToEdge(path []Block, box Box, wholeRef, wholeQuery bool) (_ []Block, score int) {
	n, m := box.RefLength, box.QueryLength
	a.begin(box, maxLanes, 0)
	for a.last < n+m {
		a.advance(legSteps, 0)
	}
	score = math.MinInt
	var endI, endJ int
	consider := func(i, j int) {
		if a.score(i, j) > score {
			score, endI, endJ = a.score(i, j), i, j
		}
	}
	for j := 0; wholeRef && j <= m; j++ {
		consider(n, j)
	}
	for i := 0; wholeQuery && i <= n; i++ {
		consider(i, m)
	}
	return a.trace(path, endI, endJ), score
}

// unpack fills codes with the symbols that lie so far into a stretch of the given length, which
// starts at p. A base's code is XORed with flip.
func unpack(codes []byte, text *dna.Text, p, length, offset int, leftward bool, flip uint64) {
	inside := codes[:min(max(length-offset, 0), len(codes))]
	for i := len(inside); i < len(codes); i++ {
		codes[i] = outsideCode
	}
	if leftward {
		unpackForward(inside, text, p-offset-len(inside), flip)
		slices.Reverse(inside)
	} else {
		unpackForward(inside, text, p+offset, flip)
	}
}

func unpackForward(codes []byte, text *dna.Text, p int, flip uint64) {
	for ; len(codes) > 0; p += dna.WindowBases {
		part := codes[:min(len(codes), dna.WindowBases)]
		window := text.Window(p) ^ flip
		for i := range part {
			part[i] = byte(window >> 62)
			window <<= 2
		}
		if text.NearBreak(p) {
			for i := range part {
				if text.IsBreak(p + i) {
					part[i] = breakCode
				}
			}
		}
		codes = codes[len(part):]
	}
}
