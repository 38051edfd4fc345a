package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats"
)

func printQuadripartites(s *session, g genome) error {
	circles := g.packed().Circles()
	if len(circles) > 1 {
		longest := slices.MaxFunc(circles, func(a, b int) int { return cmp.Compare(g.Len(a), g.Len(b)) })
		plan := memory.Step{AtMost: math.MaxInt64, Run: func(ctx context.Context) error {
			_, _, err := repeats.FindQuadripartite(ctx, g.Text, longest, s.options())
			return err
		}}
		if _, err := memory.Rehearse(s.ctx, slices.Values([]memory.Step{plan})); err != nil {
			return err
		}
	}
	var plastomes []repeats.Quadripartite
	var without []int
	for _, record := range circles {
		q, isFound, err := repeats.FindQuadripartite(s.ctx, g.Text, record, s.options())
		if err != nil {
			return err
		}
		if isFound {
			plastomes = append(plastomes, q)
		} else {
			without = append(without, record)
		}
	}
	switch {
	case len(without) > 0:
		s.warn(fmt.Sprintf("%s: there is no pair of long inverted repeats in %s, such as %q", g.File, plural(len(without), "circle"), g.Name(without[0])))
	case len(plastomes) == 0:
		s.warn(g.File + ": there is no circle")
	}
	return s.out.Quadripartites(g.Text, plastomes)
}
