package align

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestUnalignedStretches(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := random(rng, 1000), random(rng, 1000)
	// Runs of two different bases cannot match by chance, so every end is exact.
	lost := func(n int) string { return strings.Repeat("A", n) }
	gained := func(n int) string { return strings.Repeat("C", n) }
	breaks := func(n int) string { return strings.Repeat("N", n) }
	a, b = "G"+a[2:]+"G", "G"+b[2:]+"G"
	for _, c := range []struct {
		ref, query []string
		want       string
	}{
		{[]string{a + lost(200) + b}, []string{a + gained(199) + b}, "[{{0 1000 1200} false}] []"},
		{[]string{a, lost(300), lost(199)}, []string{breaks(5) + gained(400), a}, "[{{1 0 300} true}] [{{0 0 405} true}]"},
		{[]string{a + b}, []string{a + breaks(500) + gained(100) + b, breaks(500)}, "[] []"},
		{[]string{a}, []string{a + breaks(60) + gained(150) + breaks(10) + gained(50) + breaks(7)}, "[] [{{0 1060 1270} false}]"},
		{[]string{lost(150) + a + lost(150)}, []string{a}, "[] []"},
	} {
		if got := fmt.Sprint(compare(t.Context(), t, c.ref, c.query, AlignOptions{}).Unaligned()); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	const acrossOrigin = "[{{0 1150 1450} false}] []"
	if got := fmt.Sprint(compareCircles(t.Context(), t, lost(150)+a+lost(150), a).Unaligned()); got != acrossOrigin {
		t.Errorf("on a circle: got %s, want %s", got, acrossOrigin)
	}
}
