package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// Numbers is an array of positions or ranks, at four bytes each where those
// suffice and else at five.
type Numbers struct {
	Low []uint32
	// High is empty for narrow numbers.
	High []uint8
}

// IsWide reports whether numbers up to limit need a fifth byte.
func IsWide(ctx context.Context, limit int) bool { return limit > tuning.Of(ctx).NarrowText }

// Plan states n zeros with room for values up to limit.
func (a *Numbers) Plan(ctx context.Context, plan *memory.Plan, n, limit int) {
	memory.Array(plan, &a.Low, n)
	if IsWide(ctx, limit) {
		memory.Array(plan, &a.High, n)
	}
}

// Len returns the length of the array.
func (a Numbers) Len() int { return len(a.Low) }

// At returns number i.
func (a Numbers) At(i int) int {
	if len(a.High) == 0 {
		return int(a.Low[i])
	}
	return int(a.High[i])<<32 | int(a.Low[i])
}

// SetAll changes the numbers from i on.
func (a Numbers) SetAll(i int, values []int) {
	low := a.Low[i:][:len(values)]
	for j, value := range values {
		low[j] = uint32(value)
	}
	for j := 0; len(a.High) > 0 && j < len(values); j++ {
		a.High[i+j] = uint8(values[j] >> 32)
	}
}

// Set changes number i.
func (a Numbers) Set(i, value int) {
	a.Low[i] = uint32(value)
	if len(a.High) > 0 {
		a.High[i] = uint8(value >> 32)
	}
}
