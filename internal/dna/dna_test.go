package dna

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/job/tuning"
)

func TestKernelsMatchTheirPortableTwins(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		letters := make([]byte, 1024)
		for i := range letters {
			letters[i] = []byte{"ACGTUacgtu"[rng.IntN(10)], byte(rng.IntN(256))}[rng.IntN(2)]
		}
		got, want := make([]block, 32), make([]block, 32)
		encode(got, letters, round%2 == 0)
		encodePortable(want, letters, round%2 == 0)
		if !slices.Equal(got, want) {
			t.Fatalf("encoding %q: got %x, want %x", letters, got, want)
		}
		gotMarks, wantMarks, low := make([]uint64, 60), make([]uint64, 60), uint16(rng.Uint32())
		width := uint16(rng.IntN(1<<16 - int(low)))
		markRange(gotMarks, letters, low, width)
		markRangePortable(wantMarks, letters, low, width)
		if !slices.Equal(gotMarks, wantMarks) {
			t.Fatalf("marking %d+%d: got %x, want %x", low, width, gotMarks, wantMarks)
		}
	}
}

func TestLettersInAnyPieces(t *testing.T) {
	t.Parallel()
	const letters = "ACGTUNRacgtun-"
	rng := rand.New(rand.NewPCG(1, 1))
	for masked, symbols := range map[bool]string{false: "ACGTTNNACGTTNN", true: "ACGTTNNNNNNNNN"} {
		b, want := Builder{MaskLowercase: masked}, []byte{}
		b.BeginRecord("a")
		for range 100 {
			var piece []byte
			for range rng.IntN(1 << rng.IntN(13)) {
				i := rng.IntN(len(letters))
				piece, want = append(piece, letters[i]), append(want, symbols[i])
			}
			b.AddLetters(piece)
		}
		if text := b.Finish(); !slices.Equal(text.AppendLetters(nil, 0, text.End(0)), want) {
			t.Errorf("masking %v: the text differs from its letters", masked)
		}
	}
}

func TestRenameDuplicates(t *testing.T) {
	t.Parallel()
	var b Builder
	for name := range strings.FieldsSeq("a b a a_2 a b") {
		b.BeginRecord(name)
	}
	text, got := b.Finish(), ""
	text.RenameDuplicates(func(int, string, string) { got += "*" })
	for record := range text.Records() {
		got += " " + text.Name(record)
	}
	if want := "*** a b a_3 a_2 a_4 b_2"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongComparisonsAndCopiesEqualThoseOfTheLetters(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		letters := make([]byte, 1+rng.IntN(6000))
		for i := range letters {
			letters[i] = "ACGT"[rng.IntN(4)]
		}
		for range rng.IntN(3) {
			letters[rng.IntN(len(letters))] = 'N'
		}
		changed, skipped := slices.Clone(letters), rng.IntN(len(letters))
		changed[rng.IntN(len(changed))] = 'A'
		var b Builder
		for _, record := range [][]byte{letters, changed[skipped:]} {
			b.BeginRecord("")
			b.AddLetters(record)
		}
		text, limit, want := b.Finish(), rng.IntN(8000), 0
		for p := skipped; p < len(letters) && want < limit && letters[p] == changed[p] && letters[p] != 'N'; p++ {
			want++
		}
		if got := text.CommonPrefix(skipped, text.Start(1), limit); got != want {
			t.Fatalf("got a common prefix of %d, want %d", got, want)
		}

		ctx := tuning.With(t.Context(), func(v *tuning.Values) { v.CopiedWords = 1 + rng.IntN(20) })
		arranged, release, err := text.Arranged(ctx, []Oriented{{Record: 1}, {Record: 0, Reverse: true}}, true, 1+rng.IntN(3))
		if err != nil {
			t.Fatal(err)
		}
		turned := func(record int) []byte {
			return text.View(record, 0, text.Length(record), true).Append(nil, Letters, 0, text.Length(record))
		}
		strands := bytes.Join([][]byte{changed[skipped:], turned(0), letters, turned(1), nil}, []byte("N"))
		if !bytes.Equal(arranged.AppendLetters(nil, 0, arranged.Len()), strands) {
			t.Fatal("the arranged text has other letters")
		}
		release()
	}
}
