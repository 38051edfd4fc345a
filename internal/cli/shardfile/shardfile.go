// Package shardfile writes and reads the files of kmers --shard. Both sides use one spelling of
// each line, so they cannot drift apart.
package shardfile

import (
	"fmt"
	"io"

	"github.com/sufseq/sufseq/internal/cli/listfile"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// A shard file is a histogram between two comment lines. The first says what was
// counted, and the last that nothing is missing.
const (
	shardHead = "#sufseq-shard version=1 shard=%d/%d k=%d forward-only=%t masked=%t windows=%d digest=%x"
	shardRow  = "%d %d"
	shardEnd  = "#end"
)

// Write writes one part of a histogram.
func Write(w io.Writer, shard kmer.Shard) error {
	b := fmt.Appendf(nil, shardHead+"\n", shard.Index, shard.Of, shard.K, shard.ForwardOnly, shard.MaskLowercase, shard.Windows, shard.Digest)
	for _, bin := range shard.Bins {
		b = fmt.Appendf(b, shardRow+"\n", bin.Multiplicity, bin.Kmers)
	}
	_, err := w.Write(append(b, shardEnd+"\n"...))
	return err
}

// Parse reads what Write wrote.
func Parse(list *listfile.List) (shard kmer.Shard, err error) {
	started, ended := false, false
	for number, line := range list.Lines() {
		var bin kmer.Bin
		switch {
		case !started:
			_, err = fmt.Sscanf(line, shardHead, &shard.Index, &shard.Of, &shard.K, &shard.ForwardOnly, &shard.MaskLowercase, &shard.Windows, &shard.Digest)
			started = true
			if err != nil || shard.Index < 1 || shard.Index > shard.Of {
				return shard, list.Errorf(number, "this is no shard that this sufseq reads; write one with kmers --shard")
			}
		case ended:
			return shard, list.Errorf(number, "more follows the end of the shard; give each shard as a file of its own")
		case line == shardEnd:
			ended = true
		default:
			if _, err := fmt.Sscanf(line+"\n", shardRow+"\n", &bin.Multiplicity, &bin.Kmers); err != nil || bin.Multiplicity < 1 || bin.Kmers < 1 {
				return shard, list.Errorf(number, "corrupt or truncated shard: %.40q is no row of a histogram", line)
			}
			shard.Bins = append(shard.Bins, bin)
		}
	}
	if !ended {
		return shard, list.Errorf(0, "truncated shard: it has no last line %q", shardEnd)
	}
	return shard, nil
}
