package circle

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/saindex"
)

// Unroll returns the texts unrolled just far enough for every exact pair among them: past the point
// where a circle's first bases occur nowhere else. That is mostly a few dozen bases, which one scan
// confirms. Texts without circles are returned as they are.
func Unroll(ctx context.Context, threads int, texts ...*dna.Text) (unrolled []*dna.Text, release func(), err error) {
	const growth = 32
	margin := 2 * dna.WindowBases
	for ; ; margin *= growth {
		err := findRepeatedStart(ctx, parallel.Threads(threads), texts, margin)
		if err == nil {
			break
		}
		if !errors.Is(err, errRepeated) {
			return nil, nil, err
		}
	}
	var releases []func()
	release = func() {
		for _, own := range releases {
			own()
		}
	}
	unrolled = slices.Clone(texts)
	for i, text := range texts {
		if !text.HasCircles() {
			continue
		}
		lines, own, err := text.Unroll(ctx, 0, margin)
		if err != nil {
			release()
			return nil, nil, err
		}
		unrolled[i], releases = lines, append(releases, own)
	}
	return unrolled, release, nil
}

var errRepeated = errors.New("the start of a circle occurs again")

// A start is one strand of a circle's first bases.
type start struct {
	text, record int
	reverse      bool
}

// starts finds the starts of circles by their first window.
type starts struct {
	texts  []*dna.Text
	margin int
	byKey  map[uint64][]start
	// filter has a bit for each key's hash.
	filter []uint64
	// effort is the bases that may still be compared. A text so repetitive as to use it up may as
	// well be unrolled further.
	effort atomic.Int64
}

const keyShift = 64 - 2*dna.WindowBases

func (s *starts) bitOf(key uint64) (word int, mask uint64) {
	const oddFactor = 0x9e3779b97f4a7c15
	bit, _ := bits.Mul64(key*oddFactor, uint64(64*len(s.filter)))
	return int(bit >> 6), 1 << (bit & 63)
}

// findRepeatedStart returns errRepeated if the first margin bases of a longer circle occur again.
func findRepeatedStart(ctx context.Context, threads int, texts []*dna.Text, margin int) error {
	s := &starts{texts: texts, margin: margin, byKey: map[uint64][]start{}}
	for i, text := range texts {
		s.effort.Add(int64(text.Len()))
		for _, record := range text.Circles() {
			if first := text.Start(record); text.Length(record) > margin && text.NextBreak(first, first+margin) == first+margin {
				forward, reverse := text.Window(first)>>keyShift, dna.ReverseComplement(text.Window(first), dna.WindowBases)>>keyShift
				s.byKey[forward] = append(s.byKey[forward], start{i, record, false})
				s.byKey[reverse] = append(s.byKey[reverse], start{i, record, true})
			}
		}
	}
	if len(s.byKey) == 0 {
		return nil
	}
	s.filter = make([]uint64, len(s.byKey)+64)
	for key := range s.byKey {
		word, mask := s.bitOf(key)
		s.filter[word] |= mask
	}
	for i, text := range texts {
		err := parallel.Ranges(ctx, threads, text.ForwardLen(), 1<<20, func(_, from, to int) error { return s.scan(i, from, to) })
		if err != nil {
			return err
		}
		if err := s.scanJunctions(i); err != nil {
			return err
		}
	}
	return nil
}

func (s *starts) scan(text, from, to int) error {
	packed := s.texts[text]
	for p := from; p < to; p++ {
		key := packed.Window(p) >> keyShift
		if word, mask := s.bitOf(key); s.filter[word]&mask == 0 {
			continue
		}
		record, offset := packed.Place(p)
		if err := s.check(key, text, record, offset); err != nil {
			return err
		}
	}
	return nil
}

// scanJunctions tries the windows that cross an origin.
func (s *starts) scanJunctions(text int) error {
	for _, record := range s.texts[text].Circles() {
		ring := s.texts[text].Ring(record)
		for offset := max(ring.Length-dna.WindowBases+1, 0); offset < ring.Length; offset++ {
			var key uint64
			for i := range dna.WindowBases {
				key = key<<2 | uint64(ring.Symbol(offset+i, false)&3)
			}
			if err := s.check(key, text, record, offset); err != nil {
				return err
			}
		}
	}
	return nil
}

// check compares the starts that have a key with the place where it was seen.
func (s *starts) check(key uint64, text, record, offset int) error {
	for _, own := range s.byKey[key] {
		if own == (start{text, record, false}) && offset == 0 {
			continue
		}
		original := walkOf(s.texts[own.text], saindex.Copy{Place: saindex.Place{Record: own.record}}, 0)
		other := walkOf(s.texts[text], saindex.Copy{Place: saindex.Place{Record: record, Start: offset}, Reverse: own.reverse}, dna.WindowBases)
		same := 0
		for same < s.margin && agreeAt(same, original, other) {
			same++
		}
		if same == s.margin || s.effort.Add(-int64(same)) < 0 {
			return errRepeated
		}
	}
	return nil
}
