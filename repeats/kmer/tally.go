package kmer

import (
	"context"
	"encoding/binary"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// A group is consecutive distinct k-mers with their counts, valid during a visit.
type group struct {
	counts []uint64
	// key appends k-mer i to dst at four bases a byte, padded with A. Keys compare
	// as k-mers do.
	key func(dst []byte, i int) []byte
}

// A visitor sees every distinct k-mer once.
type visitor struct {
	visit func(worker int, g group) error
	// ordered asks for the groups in order, one call at a time.
	ordered bool
}

// query says which k-mers to count.
type query struct {
	k           int
	forwardOnly bool
	threads     int
	// shard, from 0, is the one of so many to count, unless shards is 0.
	shard, shards int
}

// wordBases is the longest k-mer that fits in a word.
const wordBases = 32

func (q query) keyBytes() int { return (q.k + 3) / 4 }

// tally counts the k-mers of text, within the memory budget of ctx. If it is
// refused, the visitor has seen nothing. For a shard it also returns a digest of
// all k-mers, its own or not.
func (q query) tally(ctx context.Context, text *dna.Text, v visitor) (digest, error) {
	if q.k <= wordBases {
		return q.tallyWords(ctx, text, v)
	}
	return q.tallySuffixes(ctx, text, v)
}

// A digest identifies a multiset of k-mers, however it was cut up or ordered.
type digest struct {
	windows int
	sum     uint64
}

func (d *digest) add(other digest) {
	d.windows += other.windows
	d.sum += other.sum
}

// owns adds a k-mer, given by up to 32 of its first bases, to d and reports
// whether it is the shard's. Shards are equal ranges of hashed k-mers, which keeps
// them balanced for any base composition. The hash is part of the shard format.
func (q query) owns(word uint64, d *digest) bool {
	const golden = 0x9e3779b97f4a7c15
	hash := (word + 1) * golden
	hash = (hash ^ hash>>32) * golden
	d.add(digest{1, hash})
	shard, _ := bits.Mul64(hash, uint64(q.shards))
	return int(shard) == q.shard
}

// appendKey appends the key of the top n bases of w, whose other bits are zero.
func appendKey(dst []byte, w uint64, n int) []byte {
	return binary.BigEndian.AppendUint64(dst, w)[:len(dst)+(n+3)/4]
}

// spell appends the letters of a key to dst.
func (q query) spell(dst, key []byte) []byte {
	for i := range q.k {
		dst = append(dst, dna.Letters[key[i/4]>>(6-2*(i%4))&3])
	}
	return dst
}

// each makes so many groups in parallel and visits them.
func (v visitor) each(ctx context.Context, threads, groups int, makeGroup func(worker, i int) group) error {
	if !v.ordered {
		return parallel.Each(ctx, threads, groups, func(worker, i int) error { return v.visit(worker, makeGroup(worker, i)) })
	}
	return parallel.InTurns(ctx, threads, groups, func(worker, i int, awaitTurn func() error) error {
		g := makeGroup(worker, i)
		if err := awaitTurn(); err != nil {
			return err
		}
		return v.visit(worker, g)
	})
}
