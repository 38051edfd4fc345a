package inexact

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// tryGroup takes the positions of one key on each side, and extends each two at which a repeat begins.
func (t task) tryGroup(ctx context.Context, firsts, seconds []uint64) error {
	if len(firsts)+len(seconds) >= t.largeGroup {
		return t.tryClasses(ctx, t.classesOf(t.first, firsts), t.classesOf(t.second, seconds))
	}
	for i, first := range firsts {
		if t.kind == Direct {
			seconds = firsts[i+1:]
		}
		for _, second := range seconds {
			if !t.begins(t.position(first), t.position(second), t.apart) {
				continue
			}
			if err := t.extendNear(t.position(first), t.position(second)); err != nil {
				return err
			}
		}
	}
	return nil
}

// A class is the words of positions that agree in all the bases that begins looks at, so that one stands
// for all. A tandem array has a few classes, however long it is. No repeat begins within a class.
type class []uint64

// classesOf puts a hash of those bases in the place of each word's key, and sorts by it.
func (t task) classesOf(text side, words []uint64) (classes []class) {
	before := 1 + (t.Mismatches+1-t.apart)*t.piece
	span := before + t.MinLength
	for i, word := range words {
		p, hash := t.position(word), uint64(0)
		for from, end := max(p-before, 0), min(p+t.MinLength, text.Len()); from < end; from += dna.WindowBases {
			hash = (hash ^ text.Window(from)>>(64-2*min(end-from, dna.WindowBases))) * oddFactor
		}
		words[i] = hash&^t.positionMask | uint64(p)
	}
	slices.Sort(words)
	for start, end := 0, 1; start < len(words); start, end = end, end+1 {
		p := t.position(words[start]) - before
		for ; end < len(words); end++ {
			q := t.position(words[end]) - before
			if min(p, q) < 0 || dna.CommonPrefix(text.Text, p, text.Text, q, span) < span {
				break
			}
		}
		classes = append(classes, words[start:end])
	}
	return classes
}

func (t task) tryClasses(ctx context.Context, firsts, seconds []class) error {
	for i, first := range firsts {
		if t.kind == Direct {
			seconds = firsts[i+1:]
		}
		for _, second := range seconds {
			if !t.begins(t.position(first[0]), t.position(second[0]), t.apart) {
				continue
			}
			if err := t.extendAll(ctx, first, second); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (t task) extendAll(ctx context.Context, firsts, seconds class) error {
	for _, first := range firsts {
		for _, second := range seconds {
			if err := t.extendNear(t.position(first), t.position(second)); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
