package cli

import (
	"errors"
	"fmt"

	"github.com/sufseq/sufseq/internal/cli/shardfile"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// mergeShards returns the k and the histogram of shard files. They must agree with those
// flags that were given.
func (s *session) mergeShards(paths []string, wantedK int) (k int, bins []kmer.Bin, err error) {
	shards := make([]kmer.Shard, len(paths))
	for i, path := range paths {
		list, err := s.readList(path)
		if err != nil {
			return 0, nil, err
		}
		if shards[i], err = shardfile.Parse(list); err != nil {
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
