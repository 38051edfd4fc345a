package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// loaded is all that reading a file gives.
type loaded struct {
	text *dna.Text
	said []string
}

func loadFrom(ctx context.Context, b *dna.Builder, source io.Reader) (l loaded) {
	r := fasta.NewReader(source, "f")
	r.Warn = func(message string) { l.said = append(l.said, message) }
	if err := Records(ctx, b, memory.NewMeter(ctx), r, nil); err != nil {
		l.said = append(l.said, err.Error())
	} else {
		l.text = b.Finish()
	}
	return l
}

func plainFile(content string) *plain.File {
	return &plain.File{Content: strings.NewReader(content), Size: len(content), Progress: progress.Hidden}
}

func withPieces(ctx context.Context, pieceBytes int) context.Context {
	return tuning.With(ctx, func(v *tuning.Values) { v.PlainPiece = pieceBytes })
}

// oddFile has long runs of plain lines, and between them what the parser must see.
func oddFile(rng *rand.Rand) string {
	harmless := []string{
		"\n>b circular=true\n", "\n>\n", "\n>empty\n>c\n", "R", "-", " ", "\r\n", "\r", "\n\n\n", "\n;ACGT\n", "\n--\n>d\n", "\n12345 ",
		"\n>" + strings.Repeat("ACGT", 500) + "\n", strings.Repeat("\n", 3000), strings.Repeat("N", 3000),
	}
	endings := []string{"", "\n", "", "\n", ">e\n", "\n@r\n", "\x00", "7", "EFILPQEFILPQ\n", "E\n", "Sequence unavailable\n"}
	var file strings.Builder
	file.WriteString(">a\n")
	for run := range 4 {
		if run > 0 {
			file.WriteString(harmless[rng.IntN(len(harmless))])
		}
		width := []int{1, 7, 60, 61, 1 << 30}[rng.IntN(5)]
		lineEnd := []string{"\n", "\n", "\r\n", "\r\n", "\r"}[rng.IntN(5)]
		for i := range 30_000 + rng.IntN(60_000) {
			if i%width == width-1 {
				file.WriteString(lineEnd)
			}
			file.WriteByte("ACGTACGTacgtNn"[rng.IntN(14)])
		}
	}
	return file.String() + endings[rng.IntN(len(endings))]
}

func TestStretchesChangeNeitherTextNorMessages(t *testing.T) {
	t.Parallel()
	all, taken := 0, 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		content, masks := oddFile(rng), seed%2 == 0
		want := loadFrom(t.Context(), &dna.Builder{MaskLowercase: masks}, strings.NewReader(content))

		ctx, b, file := withPieces(t.Context(), 30+rng.IntN(1500)), &dna.Builder{MaskLowercase: masks}, plainFile(content)
		b.Grow(len(content) >> rng.IntN(2)) // With too little room, the parser has to step in.
		PackStretches(ctx, b, file, 2+rng.IntN(6))
		take := file.Take
		file.Take = func(offset int) (plain.Stretch, error) {
			stretch, err := take(offset)
			taken += stretch.Bytes
			return stretch, err
		}
		all += len(content)
		if got := loadFrom(ctx, b, file); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: the texts differ, or %q from %q", seed, got.said, want.said)
		}
	}
	if taken < all/5 {
		t.Errorf("only %d of %d bytes were taken in stretches", taken, all)
	}
}

func TestAFaultAfterAStretchHasItsLine(t *testing.T) {
	t.Parallel()
	const pieceBytes = 100
	for lines := 4000; lines < 4000+pieceBytes/10; lines++ {
		for odd, cause := range map[string]string{">b": `record "b" has no bases`, "A>": `">" inside a sequence line`} {
			content := ">a\n" + strings.Repeat("GATTACAGAT\n", lines) + odd + "\n"
			ctx, b, file := withPieces(t.Context(), pieceBytes), new(dna.Builder), plainFile(content+">z\n"+strings.Repeat("A", 1<<18))
			b.Grow(file.Size)
			PackStretches(ctx, b, file, 3)
			if got, want := loadFrom(ctx, b, file).said, fmt.Sprintf("f:%d: %s", lines+2, cause); len(got) != 1 || !strings.HasPrefix(got[0], want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}

func TestAnInterruptStopsAStretch(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(withPieces(t.Context(), 100))
	cancel()
	b, file := new(dna.Builder), plainFile(strings.Repeat("A", 10_000))
	PackStretches(ctx, b, file, 2)
	if _, err := file.Take(0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
