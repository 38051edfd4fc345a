package tally

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"runtime/debug"
	"slices"

	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// A Group is distinct k-mers, in no order, with all their occurrences counted. It is valid during
// a visit.
type Group struct {
	// Counts has each k-mer's count in each source.
	Counts [2][]uint64
	worker *worker
	bin    bin
}

// AppendKey appends k-mer i, as it is spelled, at four bases a byte and padded with A. Keys
// compare as k-mers do.
func (g *Group) AppendKey(dst []byte, i int) []byte { return g.worker.table.appendKey(dst, i+1) }

// EachPlace passes use each position at which a text of the Second source has a k-mer of the group,
// and that k-mer's index. The text is the one with the places [first, end). It takes Job.KeepsPlaces.
func (g *Group) EachPlace(first, end int, use func(position, i int)) error {
	w := g.worker
	var s strip
	return g.bin.eachPage(&w.reader, func(page []byte) error {
		for len(page) > 0 {
			own := page[:w.parse(&s, page)]
			page = page[len(own):]
			if s.source != Second || s.place < first || s.place >= end {
				continue
			}
			found, _ := w.table.find(own)
			for offset, entry := range found {
				if entry != elsewhere {
					use(s.place-first+offset, int(entry)-1)
				}
			}
		}
		return nil
	})
}

// Visit shows visit every distinct k-mer once, on up to Threads workers at once.
func (c *Counter) Visit(ctx context.Context, visit func(worker int, g *Group) error) error {
	var stores []*store
	for _, own := range c.allCutters {
		stores = append(stores, own.store)
	}
	if slices.ContainsFunc(stores, func(s *store) bool { return len(s.spills) > 0 }) {
		// Memory is tight, and the tables do not fit into the holes that the input's batches have left.
		debug.FreeOSMemory()
	}
	workers := make([]worker, c.Threads)
	for i := range workers {
		workers[i] = worker{Counter: c, table: newTable(&c.Job, c.workerBytes*3/4, c.tuning.KmerTable)}
		workers[i].visit = func(g *Group) error { return visit(i, g) }
		defer workers[i].close()
	}
	task := progress.Start(ctx, "counting k-mers", 1<<c.binBits)
	defer task.Finish()
	return parallel.Each(ctx, c.Threads, 1<<c.binBits, func(worker, number int) error {
		defer task.Add(1)
		return workers[worker].count(ctx, bin{stores, number}, 0, fineBits)
	})
}

// A bin is the strips under one number in some stores.
type bin struct {
	stores []*store
	number int
}

func (b bin) windows() (n int) {
	for _, s := range b.stores {
		n += s.open[b.number].windows
	}
	return n
}

func (b bin) eachPage(r *pageReader, use func(page []byte) error) error {
	for _, s := range b.stores {
		if err := s.eachPage(b.number, r, use); err != nil {
			return err
		}
	}
	return nil
}

// mostSplitBits makes a bin into at most 64.
const mostSplitBits = 6

type worker struct {
	*Counter
	visit  func(*Group) error
	table  *table
	reader pageReader
	// splits has a store for each depth of splitting.
	splits [3]*store
}

func (w *worker) close() {
	w.table.free()
	for _, s := range w.splits {
		if s != nil {
			s.close()
		}
	}
}

// count visits the k-mers of a bin, whose strips may still differ in so many fine bits.
func (w *worker) count(ctx context.Context, b bin, depth, bitsLeft int) error {
	windows := b.windows()
	if windows == 0 {
		return nil
	}
	if windows <= 2*w.tuning.KmerLeaf || depth == len(w.splits) || bitsLeft == 0 || w.wordBases() == 0 {
		return w.countPart(ctx, b, part{})
	}
	splitBits := min(bits.Len(uint(windows/w.tuning.KmerLeaf)), mostSplitBits, bitsLeft)
	bitsLeft -= splitBits
	children, err := w.split(b, depth, splitBits, bitsLeft)
	for number := 0; number < 1<<splitBits && err == nil; number++ {
		err = w.count(ctx, bin{[]*store{children}, number}, depth+1, bitsLeft)
	}
	return err
}

// split copies a bin's strips into bins of their own, by the fine bits above shift.
func (w *worker) split(b bin, depth, splitBits, shift int) (*store, error) {
	if w.splits[depth] == nil {
		w.splits[depth] = w.newStore(mostSplitBits, min(w.workerBytes/8>>depth, w.tuning.KmerStore))
	}
	children := w.splits[depth]
	children.reset()
	var s strip
	err := b.eachPage(&w.reader, func(page []byte) error {
		for len(page) > 0 {
			size := w.parse(&s, page)
			child := s.fine >> shift & (1<<splitBits - 1)
			open := children.room(child, size)
			copy(open.free(), page[:size])
			open.keep(size, s.windows)
			page = page[size:]
		}
		return children.err
	})
	return children, err
}

// countPart visits a part of a bin's k-mers. If the table cannot hold them, which takes a great
// many with one minimizer, it halves the part and reads the bin for each half.
func (w *worker) countPart(ctx context.Context, b bin, p part) error {
	w.table.begin(b.windows(), p)
	err := b.eachPage(&w.reader, func(page []byte) error { return cmp.Or(w.table.add(page), ctx.Err()) })
	if err == nil {
		return w.visit(&Group{w.table.group(), w, b})
	}
	if !errors.Is(err, errTableFull) || p.mask>>63 != 0 {
		return err
	}
	next := p.mask + 1
	if err := w.countPart(ctx, b, part{p.mask | next, p.value}); err != nil {
		return err
	}
	return w.countPart(ctx, b, part{p.mask | next, p.value | next})
}
