package repeats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func TestCompounds(t *testing.T) {
	t.Parallel()
	const a, c = "AAAAAAAAAA", "CCCCCCCCCC"
	gap := func(bases int) string { return strings.Repeat("N", bases) }
	circle := func(record string) oracle.Shapes {
		return oracle.Shapes{Records: []string{record}, IsCircle: []bool{true}}
	}
	// A compound is spelled as its record, start and end, and then the start and end of each run.
	for name, test := range map[string]struct {
		shapes oracle.Shapes
		want   []string
	}{
		"100 apart":         {oracle.Lines(a + gap(100) + c), []string{"0:0-120 0-10 110-120"}},
		"101 apart":         {oracle.Lines(a + gap(101) + c), []string{"0:0-10 0-10", "0:111-121 111-121"}},
		"two records":       {oracle.Lines(a, c), []string{"0:0-10 0-10", "1:0-10 0-10"}},
		"a partial copy":    {oracle.Lines("ACACACACACACA" + gap(100) + c), []string{"0:0-12 0-12", "0:113-123 113-123"}},
		"an overlap":        {oracle.Lines(a + "CACACACACAC"), []string{"0:0-21 0-10 9-21"}},
		"across an origin":  {circle(gap(40) + a + gap(200) + a + gap(200) + c + gap(60)), []string{"0:250-260 250-260", "0:460-580 460-470 570-580"}},
		"short of it":       {circle(gap(41) + a + gap(200) + c + gap(60)), []string{"0:41-51 41-51", "0:251-261 251-261"}},
		"all the way round": {circle(gap(5) + a + gap(50) + c + gap(5)), []string{"0:5-75 5-15 65-75"}},
	} {
		var got []string
		harness.Must(t, Compounds(t.Context(), harness.Shaped(test.shapes), []int{10, 6}, TandemOptions{}, harness.Into(&got, func(c Compound) string {
			spelling := fmt.Sprintf("%d:%d-%d", c.Record, c.Start, c.End)
			for _, run := range c.Runs {
				spelling += fmt.Sprintf(" %d-%d", run.Start, run.End)
			}
			return spelling
		})))
		harness.Equal(t, name, got, test.want)
	}
}
