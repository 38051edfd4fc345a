package dna

import (
	"context"
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// ErrTooLong refuses input past MaxPositions.
var ErrTooLong = fmt.Errorf("the input is longer than the limit of %d bases", MaxPositions)

// Builder assembles a Text record by record. The zero value is ready to use.
type Builder struct {
	// MaskLowercase turns lower-case letters into breaks.
	MaskLowercase bool
	// KeepDescriptions asks whoever fills the builder to note each record's description.
	KeepDescriptions bool

	packer     packer
	starts     []int
	names      strings.Builder
	nameStarts []int
	sources    []Source
	notes      notes
	// open says that the last record still lacks its separator.
	open   bool
	blocks [64]block
}

// Len returns the number of positions so far.
func (b *Builder) Len() int { return b.packer.size }

// Records returns the number of records so far.
func (b *Builder) Records() int { return len(b.starts) }

// Bytes returns the memory that the builder may occupy. Lists count twice, since
// growing one leaves its old copy behind for a while.
func (b *Builder) Bytes() int64 {
	return int64(len(b.packer.bases)+8*len(b.packer.breaks)) + 2*int64(8*cap(b.starts)+8*cap(b.nameStarts)+b.names.Cap()) + b.notes.bytes()
}

// Grow makes room for so many more positions.
func (b *Builder) Grow(positions int) { b.packer.grow(positions) }

// BeginSource says where the following records come from.
func (b *Builder) BeginSource(name string) {
	b.sources = append(b.sources, Source{name, len(b.starts), len(b.starts)})
}

// BeginRecord ends the current record, if any, and starts another.
func (b *Builder) BeginRecord(name string) {
	b.endRecord()
	if len(b.sources) == 0 {
		b.BeginSource("")
	}
	b.sources[len(b.sources)-1].EndRecord++
	b.starts = append(b.starts, b.packer.size)
	b.nameStarts = append(b.nameStarts, b.names.Len())
	b.names.WriteString(name)
	b.open = true
}

func (b *Builder) endRecord() {
	if b.open {
		b.AddBreak()
		b.open = false
	}
}

// AddBreak extends the current record with a break.
func (b *Builder) AddBreak() {
	b.packer.grow(1)
	b.packer.putBreak()
}

// AddLetters extends the current record. U reads as T, and any letter that is
// no base is a break.
func (b *Builder) AddLetters(letters []byte) {
	b.packer.grow(len(letters))
	for len(letters) >= blockLetters {
		blocks := b.blocks[:min(len(b.blocks), len(letters)/blockLetters)]
		encode(blocks, letters, b.MaskLowercase)
		b.packer.putBlocks(blocks, blockLetters*len(blocks))
		letters = letters[blockLetters*len(blocks):]
	}
	if len(letters) > 0 {
		tail := [blockLetters]byte([]byte(blockOfA))
		copy(tail[:], letters)
		encode(b.blocks[:1], tail[:], b.MaskLowercase)
		b.packer.putBlocks(b.blocks[:1], len(letters))
	}
}

// blockOfA pads a block with what sets no bit.
const blockOfA = "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"

// AddRange extends the current record with positions [from, to) of t.
func (b *Builder) AddRange(t *Text, from, to int) {
	b.packer.grow(to - from)
	b.packer.copyRange(t, from, to)
}

// AddRecords copies the records [first, end) of t.
func (b *Builder) AddRecords(t *Text, first, end int) {
	b.packer.grow(t.Start(end) - t.Start(first) + 1)
	b.notes.areLost = b.notes.areLost || t.notes.areLost
	for record := first; record < end; record++ {
		b.BeginRecord(t.Name(record))
		b.AddRange(t, t.Start(record), t.End(record))
		note := t.Note(record)
		note.Record = b.Records() - 1
		b.AddNote(note)
	}
}

// Finish returns the text and empties the builder.
func (b *Builder) Finish() *Text {
	b.endRecord()
	b.notes.sort()
	t := b.packer.finish(catalog{
		starts:     append(b.starts, b.packer.size),
		names:      b.names.String(),
		nameStarts: append(b.nameStarts, b.names.Len()),
		sources:    b.sources,
		masked:     b.MaskLowercase,
		notes:      b.notes,
	})
	*b = Builder{MaskLowercase: b.MaskLowercase, KeepDescriptions: b.KeepDescriptions}
	return t
}

// Slice returns a copy of the records [first, end).
func (t *Text) Slice(first, end int) *Text {
	var b Builder
	b.AddRecords(t, first, end)
	return b.Finish()
}

// AddSources copies all records of t, with the sources that they came from.
func (b *Builder) AddSources(t *Text) {
	b.packer.grow(t.ForwardLen() + 1)
	for _, source := range t.sources {
		b.BeginSource(source.Name)
		b.AddRecords(t, source.FirstRecord, source.EndRecord)
	}
}

// Join returns the records of all texts in one. The copy is on the budget of ctx
// until release, which discards it.
func Join(ctx context.Context, texts ...*Text) (_ *Text, release func(), err error) {
	size, bytes := 1, int64(0)
	for _, t := range texts {
		size, bytes = size+t.ForwardLen(), bytes+PackedBytes(t.ForwardLen())+2*t.catalogBytes()
	}
	if size > MaxPositions {
		return nil, nil, ErrTooLong
	}
	copied := memory.Allowance(bytes)
	if err := copied.Take(ctx); err != nil {
		return nil, nil, err
	}
	var b Builder
	b.Grow(size)
	for _, t := range texts {
		b.AddSources(t)
	}
	joined := b.Finish()
	return joined, func() {
		joined.Discard()
		copied.Free()
	}, nil
}
