package kmer

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/repeats/kmer/internal/tally"
)

// A readCheck looks for probes, a sample of an assembly's words, in each file of reads. That tells
// what the counter cannot: the strands of the reads, and whether a file is an assembly itself.
// A nil readCheck does nothing.
type readCheck struct {
	job        tally.Job
	probeBases int
	// slots leads from a word to twice its probe's number, plus one for the reverse strand. filter
	// has a bit for each word's hash, which spares nearly all look-ups.
	slots  map[uint64]int
	filter []uint64
	// unique has the numbers of the probes that the assembly has once, on both strands together.
	unique []int
	// mostPositions is the size beyond which a file is no assembly of this genome.
	mostPositions int64

	lock                     sync.Mutex
	forwardHits, reverseHits int64
	assemblies               []string
}

const filterBits = 20

func filterHash(word uint64) uint64 { return word * 0x9e3779b97f4a7c15 >> (64 - filterBits) }

func newReadCheck(ctx context.Context, assembly *dna.Text, job tally.Job) (*readCheck, error) {
	// Longer probes would too often hold a difference between the haplotypes.
	const mostProbes, mostProbeBases, mostSizes = 4096, 21, 4
	c := &readCheck{
		job: job, probeBases: min(job.K, mostProbeBases), mostPositions: mostSizes * int64(assembly.ForwardLen()),
		slots: map[uint64]int{}, filter: make([]uint64, 1<<filterBits/64),
	}
	for p := 0; p < assembly.ForwardLen(); p += assembly.ForwardLen()/mostProbes + 1 {
		if assembly.Reach(p) >= c.probeBases {
			c.addProbe(assembly.Window(p))
		}
	}
	own := c.begin("")
	if err := own.count(ctx, assembly); err != nil {
		return nil, err
	}
	for probe := range len(c.slots) / 2 {
		if forward, reverse := own.hitsOf(probe); forward == 1 && reverse == 0 {
			c.unique = append(c.unique, probe)
		}
	}
	return c, nil
}

// addProbe passes over a palindrome, which has no strand, and a word that is a probe already.
func (c *readCheck) addProbe(window uint64) {
	unused := 64 - 2*c.probeBases
	forward, reverse := window>>unused, dna.ReverseComplement(window, c.probeBases)>>unused
	if _, isTaken := c.slots[forward]; isTaken || forward == reverse {
		return
	}
	for _, word := range []uint64{forward, reverse} {
		slot, hash := len(c.slots), filterHash(word)
		c.slots[word] = slot
		c.filter[hash/64] |= 1 << (hash % 64)
	}
}

// A checkedFile has the hits of one file in each slot. A nil checkedFile does nothing.
type checkedFile struct {
	*readCheck
	name         string
	hits         []atomic.Int64
	positions    atomic.Int64
	isNoAssembly atomic.Bool
}

func (c *readCheck) begin(name string) *checkedFile {
	if c == nil {
		return nil
	}
	return &checkedFile{readCheck: c, name: name, hits: make([]atomic.Int64, len(c.slots))}
}

// scanWhole checks a file that is in memory.
func (c *readCheck) scanWhole(ctx context.Context, text *dna.Text) error {
	if c == nil || text.Records() == 0 {
		return nil
	}
	file := c.begin(text.Sources()[0].Name)
	defer file.end()
	return file.scan(ctx, text, false)
}

// scan takes in a part of the file, unless nothing more is to be learnt. areReads says that the
// format is one for reads. Several calls may run at once.
func (f *checkedFile) scan(ctx context.Context, part *dna.Text, areReads bool) error {
	if f == nil {
		return nil
	}
	if areReads || f.positions.Add(int64(part.ForwardLen())) > f.mostPositions {
		f.isNoAssembly.Store(true)
	}
	if f.isNoAssembly.Load() && !f.job.ForwardOnly {
		return nil
	}
	return f.count(ctx, part)
}

// count looks at the start of each k-mer. So a probe counts once where two parts of a file overlap.
func (f *checkedFile) count(ctx context.Context, text *dna.Text) error {
	const taskPositions = 1 << 22
	k, unused, filter := f.job.K, uint(64-2*f.probeBases), f.filter
	return parallel.Ranges(ctx, f.job.Threads, text.ForwardLen(), max(taskPositions, k), func(_, from, to int) error {
		for start, stop := range text.Stretches(from, min(to+k-1, text.ForwardLen())) {
			for p := start; p <= stop-k; p++ {
				word := text.Window(p) >> unused
				if hash := filterHash(word); filter[hash/64]>>(hash%64)&1 == 0 {
					continue
				}
				if slot, isProbe := f.slots[word]; isProbe {
					f.hits[slot].Add(1)
				}
			}
		}
		return nil
	})
}

func (f *checkedFile) hitsOf(probe int) (forward, reverse int64) {
	return f.hits[2*probe].Load(), f.hits[2*probe+1].Load()
}

// end judges the file, once all its scans have returned.
func (f *checkedFile) end() {
	if f == nil {
		return
	}
	f.lock.Lock()
	defer f.lock.Unlock()
	held, repeated := 0, 0
	for _, probe := range f.unique {
		forward, reverse := f.hitsOf(probe)
		f.forwardHits, f.reverseHits = f.forwardHits+forward, f.reverseHits+reverse
		if forward+reverse > 0 {
			held++
		}
		if forward+reverse > 1 {
			repeated++
		}
	}
	if !f.isNoAssembly.Load() && isAssembly(len(f.unique), held, repeated) {
		f.assemblies = append(f.assemblies, f.name)
	}
}

// isAssembly judges a file that holds so many of the unique probes, and some of those repeatedly.
// Reads of any length and quality fall at random, so those that hold a share s of the probes repeat
// at least s²/2 of them. Contigs do not overlap, and repeat next to none.
func isAssembly(probes, held, repeated int) bool {
	const leastProbes, leastShare = 100, 1.0 / 3
	share := float64(held) / float64(probes)
	return probes >= leastProbes && share >= leastShare && float64(repeated)/float64(probes) < share*share/4
}

func (c *readCheck) reportTo(a *Assessment) {
	a.AssembliesInReads = slices.Clone(c.assemblies)
	// A stranded library has a few reads of the other strand too.
	const leastRatio = 20
	isStranded := c.forwardHits > leastRatio*c.reverseHits
	if c.job.ForwardOnly && !isStranded {
		a.Warnings = append(a.Warnings, "only the forward strand is counted, so reads of the other strand do not match the assembly: "+
			"with reads of both, the completeness is halved; leave out --strand forward")
	}
}
