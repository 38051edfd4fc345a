package load

import (
	"context"
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

const (
	// mostPackers are as fast as memory. Each holds one piece.
	mostPackers = 16
	// leadInPieces keeps threads from being woken for a short record, or often in a file that is not plain.
	leadInPieces = 4
	// leastPieces is the size of a file that is worth the packers' buffers.
	leastPieces = 64
	// marginBytes are read past a piece, to see that plain.ContextLetters follow it.
	marginBytes = 64
)

// PackStretches has the long plain stretches of a large file packed on several threads, straight into b,
// when Records reads the file into b. It uses only the room that b has grown already.
func PackStretches(ctx context.Context, b *dna.Builder, file *plain.File, threads int) {
	if pieceBytes := tuning.Of(ctx).PlainPiece; file.Size >= leastPieces*pieceBytes {
		p := &stretchPacker{builder: b, file: file, pieceBytes: pieceBytes, pieces: make([]piece, min(threads, mostPackers))}
		file.LeadIn = leadInPieces * pieceBytes
		file.Take = func(offset int) (plain.Stretch, error) { return p.take(ctx, offset) }
	}
}

// A stretchPacker cuts a stretch into pieces. Each worker reads and unwraps one, reserves its place in the
// text when its turn comes, and packs it while it is still in cache.
type stretchPacker struct {
	builder    *dna.Builder
	file       *plain.File
	pieceBytes int
	// pieces has one for each worker.
	pieces []piece
}

type piece struct {
	plain.Stretch
	buffer  []byte
	isPlain bool
	hole    dna.Hole
}

var errStretchEnds = errors.New("the stretch ends")

// take packs the pieces from offset on, up to the first that is left to the parser.
func (p *stretchPacker) take(ctx context.Context, offset int) (taken plain.Stretch, err error) {
	b := p.builder
	err = parallel.Claiming(ctx, len(p.pieces), (p.file.Size-offset)/p.pieceBytes, func(worker, task int) {
		p.read(&p.pieces[worker], offset+task*p.pieceBytes)
	}, func(worker int) error {
		own := &p.pieces[worker]
		if !own.isPlain || own.Letters > b.Room() || b.Len()+own.Letters >= dna.MaxPositions {
			return errStretchEnds
		}
		own.hole = b.Reserve(own.buffer[:own.Letters])
		taken.Extend(own.Stretch)
		return nil
	}, func(worker int) { p.pieces[worker].hole.Fill() })
	if errors.Is(err, errStretchEnds) {
		return taken, nil
	}
	return taken, err
}

// read leaves any error for the parser to meet.
func (p *stretchPacker) read(into *piece, offset int) {
	if into.buffer == nil {
		into.buffer = make([]byte, p.pieceBytes+marginBytes)
	}
	into.isPlain = false
	if n, _ := p.file.Content.ReadAt(into.buffer, int64(offset)); n < len(into.buffer) {
		return
	}
	into.Stretch, into.isPlain = plain.Unwrap(into.buffer[:p.pieceBytes], into.buffer[p.pieceBytes])
	if margin, _ := plain.Unwrap(into.buffer[p.pieceBytes:], 0); margin.Letters < plain.ContextLetters {
		into.isPlain = false
	}
}
