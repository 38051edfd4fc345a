package saindex

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/biogo/biogo/io/seqio"
	"github.com/biogo/biogo/seq"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/load"
)

// ReadOptions say how letters become a Text. Case is folded, and U reads as T.
type ReadOptions struct {
	// MaskLowercase takes lower-case letters for breaks.
	MaskLowercase bool
}

// Read packs all records of r.
func Read(ctx context.Context, r *fasta.Reader, opts ReadOptions) (*Text, error) {
	b := dna.Builder{MaskLowercase: opts.MaskLowercase, KeepDescriptions: true}
	meter := memory.NewMeter(ctx)
	defer meter.Release()
	if err := load.Records(ctx, &b, meter, r, nil); err != nil {
		return nil, err
	}
	return (*Text)(b.Finish()), nil
}

// ReadBiogo packs all sequences of a biogo reader. biogo's FASTQ reader takes a record that is cut
// before its "+" line for the end of the file, and gives no way to tell, so that record is left out
// without an error. fasta.NewReader refuses such a file: use it with Read where input may be cut.
func ReadBiogo(ctx context.Context, r seqio.Reader, opts ReadOptions) (*Text, error) {
	b := dna.Builder{MaskLowercase: opts.MaskLowercase}
	for ctx.Err() == nil {
		sequence, err := r.Read()
		if errors.Is(err, io.EOF) {
			return (*Text)(b.Finish()), nil
		}
		if err == nil {
			err = addBiogo(&b, sequence)
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

// FromBiogo packs biogo sequences. Each starts at 0, whatever its offset.
func FromBiogo(opts ReadOptions, sequences ...seq.Sequence) (*Text, error) {
	b := dna.Builder{MaskLowercase: opts.MaskLowercase}
	for _, sequence := range sequences {
		if err := addBiogo(&b, sequence); err != nil {
			return nil, err
		}
	}
	return (*Text)(b.Finish()), nil
}

func addBiogo(b *dna.Builder, sequence seq.Sequence) error {
	if b.Len()+sequence.Len() >= dna.MaxPositions {
		return fmt.Errorf("saindex: %w", dna.ErrTooLong)
	}
	letters := make([]byte, sequence.Len())
	for i := range letters {
		letters[i] = byte(sequence.At(sequence.Start() + i).L)
		if !iupac.InSequence(letters[i]) {
			return fmt.Errorf("saindex: sequence %q: %q at offset %d is not a nucleotide code", sequence.Name(), letters[i], i)
		}
	}
	b.BeginRecord(sequence.Name())
	b.AddLetters(letters)
	return nil
}
