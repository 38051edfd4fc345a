// Package load packs the records of a sequence file, within the memory budget.
package load

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// limits are the most records and positions of one text.
type limits struct{ records, positions int }

// Each calls begin for each record of r, and add for each part of its sequence.
func Each(ctx context.Context, r *fasta.Reader, begin func() error, add func(letters []byte) error) error {
	for {
		if err := r.Next(); err != nil {
			return endOnEOF(err)
		}
		if err := begin(); err != nil {
			return err
		}
		letters, err := r.Letters()
		for ; err == nil; letters, err = r.Letters() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := add(letters); err != nil {
				return err
			}
		}
		if err := endOnEOF(err); err != nil {
			return err
		}
	}
}

func endOnEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// Apart passes use each record of r as a text of its own.
func Apart(ctx context.Context, r *fasta.Reader, maskLowercase bool, use func(*dna.Text) error) error {
	b := dna.Builder{MaskLowercase: maskLowercase}
	finish := func() error {
		if b.Records() == 0 {
			return nil
		}
		return use(b.Finish())
	}
	err := Each(ctx, r, func() error {
		err := finish()
		b.BeginRecord(r.Name())
		return err
	}, func(letters []byte) error {
		if b.Len()+len(letters) >= dna.MaxPositions {
			return &fasta.Error{File: r.File(), Line: r.Line(), Err: dna.ErrTooLong}
		}
		b.AddLetters(letters)
		return nil
	})
	if err != nil {
		return err
	}
	return finish()
}

// Records adds the records of r to b as one source, and keeps the memory of b on the meter. If they
// are reads, onReads hears of that at the first, unless it is nil.
func Records(ctx context.Context, b *dna.Builder, meter *memory.Meter, r *fasta.Reader, onReads func()) error {
	return limits{records: 1<<31 - 1, positions: dna.MaxPositions}.load(ctx, b, meter, r, onReads)
}

func (most limits) load(ctx context.Context, b *dna.Builder, meter *memory.Meter, r *fasta.Reader, onReads func()) error {
	file := r.File()
	b.BeginSource(file)
	first := b.Records()
	err := Each(ctx, r, func() error {
		if b.Records() == most.records {
			return &fasta.Error{File: file, Line: r.Line(), Err: fmt.Errorf("more records than the limit of %d", most.records)}
		}
		if onReads != nil && b.Records() == first && r.HoldsReads() {
			onReads()
		}
		b.BeginRecord(r.Name())
		if b.KeepDescriptions {
			b.AddNote(dna.Note{Record: b.Records() - 1, Description: r.Description()})
		}
		return meter.Set(b.Bytes())
	}, func(letters []byte) error {
		if b.Len()+len(letters) >= most.positions {
			return &fasta.Error{File: file, Line: r.Line(), Err: dna.ErrTooLong}
		}
		b.AddLetters(letters)
		return meter.Set(b.Bytes())
	})
	for record, topology := range r.Marks() {
		b.AddNote(dna.Note{Record: first + record, Topology: dna.Topology(topology)})
	}
	for record, overlap := range r.Overlaps() {
		b.AddNote(dna.Note{Record: first + record, Overlap: overlap})
	}
	return err
}
