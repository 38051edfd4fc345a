package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"index/suffixarray"
	"io"
	"os"
	"slices"
	"time"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// buildWithLibrary takes a FASTA file. With a second argument, it also prints the distinct
// substrings and the longest repeat that follow from the arrays.
func buildWithLibrary(args []string) error {
	ctx, opts := context.Background(), saindex.Options{ForwardOnly: true, Threads: threads}
	f, err := os.Open(args[0])
	if err != nil {
		return err
	}
	text, err := saindex.Read(ctx, fasta.NewReader(f, args[0]), saindex.ReadOptions{})
	if err = cmp.Or(err, f.Close()); err != nil {
		return err
	}
	ix, err := saindex.Build(ctx, text, opts)
	if err != nil || len(args) == 1 {
		return err
	}
	if text, err = ix.Text(ctx); err != nil {
		return err
	}
	stats, err := saindex.Summarize(ctx, text, opts)
	fmt.Printf("%v\t%d\n", stats.DistinctSubstrings, stats.LongestRepeat)
	return err
}

// buildWithSuffixarray is buildWithLibrary for index/suffixarray, and takes a flat file.
func buildWithSuffixarray(args []string) error {
	text, err := os.ReadFile(args[0])
	if err != nil {
		return err
	}
	index := suffixarray.New(text)
	if len(args) == 1 {
		return nil
	}
	// Lookup gives each base's suffixes in order. Were that to change, the answers would differ.
	before := slices.Repeat([]int{len(text) - 1}, len(text))
	for _, base := range []byte("ACGT") {
		starts := index.Lookup([]byte{base}, -1)
		for i := 1; i < len(starts); i++ {
			before[starts[i]] = starts[i-1]
		}
	}
	distinct, longest, shared, reach := 0, 0, 0, 0
	for p := range text {
		reach--
		if reach < 0 {
			reach = bytes.IndexByte(text[p:], flatBreak)
		}
		for shared = max(shared-1, 0); shared < reach && text[p+shared] == text[before[p]+shared]; {
			shared++
		}
		distinct, longest = distinct+reach-shared, max(longest, shared)
	}
	fmt.Printf("%d\t%d\n", distinct, longest)
	return nil
}

// lookUpWithSuffixarray takes a flat file and a list of patterns, and prints their counts on
// both strands. It charges itself for the look-ups alone.
func lookUpWithSuffixarray(args []string) error {
	text, textErr := os.ReadFile(args[0])
	list, listErr := os.ReadFile(args[1])
	if err := errors.Join(textErr, listErr); err != nil {
		return err
	}
	index, forward := suffixarray.New(text), bytes.Fields(list)
	reverse, counts := make([][]byte, len(forward)), make([]int, len(forward))
	for i, pattern := range forward {
		reverse[i] = []byte(oracle.ReverseComplement(string(pattern)))
	}
	start := time.Now()
	err := parallel.Ranges(context.Background(), threads, len(forward), 1024, func(_, from, to int) error {
		for i := from; i < to; i++ {
			counts[i] = len(index.Lookup(forward[i], -1)) + len(index.Lookup(reverse[i], -1))
		}
		return nil
	})
	err = cmp.Or(err, os.WriteFile(ownTimeFile, fmt.Append(nil, time.Since(start).Seconds()), 0o644))
	out := bufio.NewWriter(os.Stdout)
	for i, pattern := range forward {
		_, _ = fmt.Fprintf(out, "%s\t%d\n", pattern, counts[i]) // Flush reports any failure.
	}
	return cmp.Or(err, out.Flush())
}

// decompressAlone takes a file, and unpacks it as sufseq does.
func decompressAlone(args []string) error {
	f, err := os.Open(args[0])
	if err != nil {
		return err
	}
	content, err := decompress.Open(f)
	if err == nil {
		_, err = io.CopyBuffer(struct{ io.Writer }{io.Discard}, content, make([]byte, 256<<10))
	}
	return cmp.Or(err, f.Close())
}
