package saindex

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/biogo/biogo/io/seqio"
	"github.com/biogo/biogo/io/seqio/fastq"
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

// ReadBiogo packs all sequences of a biogo reader.
func ReadBiogo(ctx context.Context, r seqio.Reader, opts ReadOptions) (*Text, error) {
	b := dna.Builder{MaskLowercase: opts.MaskLowercase}
	for ctx.Err() == nil {
		isPending := hasRecordPending(r)
		sequence, err := r.Read()
		if errors.Is(err, io.EOF) && isPending {
			return nil, fmt.Errorf("saindex: truncated FASTQ: record %d has no quality", b.Records()+1)
		}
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

// hasRecordPending reports whether r is biogo's FASTQ reader, with more than blanks to read. That
// reader takes a record that is cut before its "+" line for the end of the file, and offers no
// way to tell, so this looks into its buffer. A test pins the name of the field.
func hasRecordPending(r seqio.Reader) bool {
	reader, isFastq := r.(*fastq.Reader)
	if !isFastq {
		return false
	}
	field := reflect.ValueOf(reader).Elem().FieldByName("r")
	if !field.IsValid() || field.Type() != reflect.TypeFor[*bufio.Reader]() {
		return false
	}
	const blanksToPass = 256
	next, _ := (*bufio.Reader)(field.UnsafePointer()).Peek(blanksToPass) // Read meets any error again.
	return len(bytes.TrimSpace(next)) > 0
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
