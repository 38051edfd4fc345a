package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/sufseq/sufseq/internal/input/listfile"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// A shard file is a histogram between two comment lines. The first says what was
// counted, and the last that nothing is missing.
const (
	shardHead = "#sufseq-shard version=1 shard=%d/%d k=%d forward-only=%t masked=%t windows=%d digest=%x"
	shardRow  = "%d %d"
	shardEnd  = "#end"
)

func writeShard(out io.Writer, shard kmer.Shard) error {
	b := fmt.Appendf(nil, shardHead+"\n", shard.Index, shard.Of, shard.K, shard.ForwardOnly, shard.MaskLowercase, shard.Windows, shard.Digest)
	for _, bin := range shard.Bins {
		b = fmt.Appendf(b, shardRow+"\n", bin.Multiplicity, bin.Kmers)
	}
	_, err := out.Write(append(b, shardEnd+"\n"...))
	return err
}

func parseShard(list *listfile.List) (shard kmer.Shard, err error) {
	started, ended := false, false
	for number, line := range list.Lines() {
		var bin kmer.Bin
		switch {
		case !started:
			_, err = fmt.Sscanf(line, shardHead, &shard.Index, &shard.Of, &shard.K, &shard.ForwardOnly, &shard.MaskLowercase, &shard.Windows, &shard.Digest)
			if started = true; err != nil || shard.Index < 1 || shard.Index > shard.Of {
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

// mergeShards returns the k and the histogram of shard files. They must agree with those
// flags that were given.
func (s *session) mergeShards(paths []string, wantedK int) (k int, bins []kmer.Bin, err error) {
	shards := make([]kmer.Shard, len(paths))
	for i, path := range paths {
		list, err := s.readList(path)
		if err != nil {
			return 0, nil, err
		}
		if shards[i], err = parseShard(list); err != nil {
			return 0, nil, err
		}
		if s.isSet("strand") && shards[i].ForwardOnly != s.options().ForwardOnly || s.masked && !shards[i].MaskLowercase {
			return 0, nil, list.Errorf(0, "mismatched shard: it was counted with another --strand or --mask-lowercase")
		}
		if s.isSet("k") && shards[i].K != wantedK {
			return 0, nil, list.Errorf(0, "mismatched shard: k is %d, and -k asks for %d", shards[i].K, wantedK)
		}
	}
	bins, err = kmer.Merge(shards...)
	if odd, ok := errors.AsType[*kmer.ShardError](err); ok {
		err = fmt.Errorf("%s: %w", displayName(paths[odd.Position]), err)
	}
	return shards[0].K, bins, err
}
