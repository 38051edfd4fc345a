package fasta

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/biogo/biogo/alphabet"
	biofasta "github.com/biogo/biogo/io/seqio/fasta"
	"github.com/biogo/biogo/seq/linear"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/sufseq/sufseq/internal/dna/iupac"
)

type record struct{ name, letters string }

func readAll(source io.Reader) (records []record, warnings []string, err error) {
	r := NewReader(source, "dir/my file.fa.gz")
	r.Warn = func(message string) { warnings = append(warnings, message) }
	for err = r.Next(); err == nil; err = r.Next() {
		var all []byte
		for letters, err := r.Letters(); err == nil; letters, err = r.Letters() {
			all = append(all, letters...)
		}
		records = append(records, record{r.Name(), string(all)})
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return records, warnings, err
}

func encoded(t *testing.T, e encoding.Encoding, s string) string {
	t.Helper()
	s, err := e.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSavedFormsReadLikeTheCleanFile(t *testing.T) {
	t.Parallel()
	const clean = ">café one\nACGTNacgtn\nRYKX-.*U\n>two\nGG\n"
	want := []record{{"café", "ACGTNacgtnRYKX-.*U"}, {"two", "GG"}}
	replace := func(old, with string) string { return strings.ReplaceAll(clean, old, with) }
	for name, content := range map[string]string{
		"clean":            clean,
		"CRLF":             replace("\n", "\r\n"),
		"CR":               replace("\n", "\r"),
		"no last newline":  clean[:len(clean)-1],
		"blank lines":      "\n\n" + replace("\n", "\n \t\n"),
		"byte-order marks": replace(">", "\ufeff>"),
		"UTF-16LE":         encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16BE, bare":   encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":           encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"Latin-1":          encoded(t, charmap.ISO8859_1, replace("\nRY", "\u00a0\nRY")),
		"mixed encodings":  replace("one", "\xe9"),
		"comments":         ";a cat\n" + replace("\nRY", "\n;tag\nRY"),
		"numbers":          replace("\nRYKX", "\n  11 RY\u00a0KX\t"),
		"rulers":           replace("\nRYKX-.*U", "\n10  20\n11RYKX 14 -.*U 1218"),
		"wrapped quality":  "@café\nACGTNacgtnRYKX-.*U\n+\nIIIIIIII\n@IIIIIII\n+I\n@two\nGG\n+\nI\nI",
		"spaced headers":   replace(">", " > "),
		"DOS end":          clean + "\x1a",
		"long header":      replace("one", strings.Repeat("x", 3*bufferSize)),
		"FASTQ":            "@café\nACGTNacgtnRYKX-.*U\n+\n@@@@@@@@@@@@@@@@@@\n\n@two\nGG\n+two\n>>",
		"wrapped FASTQ":    "@café\r\nACGTNacgtn\r\nRYKX-.*U\r\n+\r\n@@@@@@@@@@ \r\n+@@@@@@@\r\n>two\r\nGG\r\n",
	} {
		for _, source := range []io.Reader{strings.NewReader(content), iotest.OneByteReader(strings.NewReader(content))} {
			if got, warnings, err := readAll(source); err != nil || warnings != nil || !slices.Equal(got, want) {
				t.Errorf("%s: got %q, %q, %v", name, got, warnings, err)
			}
		}
	}
}

func TestOdditiesAreKeptWithAWarning(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{
		"Inserts, run 7\n\n>a\nAC\n":     `[{a AC}] [dir/my file.fa.gz:1: skipped the text`,
		"Human mtDNA\n>a\nAC\n":          `[{a AC}] [dir/my file.fa.gz:1: skipped`,
		"GATA 3\n>a\nAC\n":               `[{a AC}] [dir/my file.fa.gz:1: skipped`,
		"My clone\nACGTACGTACGT\n":       `[{my_file ACGTACGTACGT}] [dir/my file.fa.gz:1: skipped`,
		">a\nAC\n--\n>b\nG\n":            `[{a AC} {b G}] [dir/my file.fa.gz:3: skipped the line "--"`,
		"@a\nA\n+\nI\n--\n@b\nG\n+\nI\n": `[{a A} {b G}] [dir/my file.fa.gz:5: skipped the line "--"`,
		">a\nA-\n--\n>b\n??G\n":          `[{a A---} {b ??G}] []`,
		">N1;size=3\nAC\n":               `[{N1;size=3 AC}] []`,
		"ACGT\n":                         `[{my_file ACGT}] []`,
		"1 acgtacgtac gt\n>a\nAC\n":      `[{my_file acgtacgtacgt} {a AC}] []`,
		">a\nAC\n>\nGT\n":                `[{a AC} {record_2 GT}] [dir/my file.fa.gz:3: the record has no name`,
		">a\n>b\nAC":                     `[{a } {b AC}] [dir/my file.fa.gz:1: record "a" has no bases]`,
		"@a\n\n+\n\n@b\nA\n+\nI\n":       `[{a } {b A}] [dir/my file.fa.gz:1: record "a" has no bases]`,
		"":                               `[] [dir/my file.fa.gz: the file holds no sequence]`,
		"\ufeff \n;nothing\n":            `[] [dir/my file.fa.gz: the file holds no sequence]`,
	} {
		records, warnings, err := readAll(strings.NewReader(content))
		if got := fmt.Sprint(records, warnings); err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, %v; want %s", content, got, err, want)
		}
	}
	if _, warnings, _ := readAll(strings.NewReader(strings.Repeat(">a\n", 1000))); len(warnings) != maxWarnings+1 {
		t.Errorf("got %d warnings, want %d", len(warnings), maxWarnings+1)
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{
		">a\r\nAC\r\nGT>b\r\n":                           `:3: ">" inside a sequence line.*newline`,
		">a\nACGT\n>p\nMKVLEEFIQPLLEQ\n":                 `:4: "L" is not .* "p" looks like protein`,
		">a\nACGTACGTACGTEACGTACGT\n":                    `:2: "E" is not a nucleotide code$`,
		"ACGTACGTACGTACGTAJGTACGT\nACGT\n":               `:1: "J" is not`,
		"MKVLEEFIQPLLEQ\n":                               `: .*no sequence.*protein`,
		"Dear all, see attached.\n":                      `: the file holds no sequence`,
		"\">a, b\"\nACGTACGTACGTACGT\n":                  `:1: .*spreadsheet`,
		">a\nAC\x00GT\n":                                 `:2: binary data`,
		"\x7fELF\x02\x01\x01\x00":                        `: this is binary data`,
		">a\nAC\n@b\nAC\n+\nII\n":                        `:3: .*FASTQ file joined`,
		"@a\nACGT\n":                                     `:3: truncated FASTQ`,
		"@a\nACGT\n+\nII":                                `:4: truncated FASTQ.*4 bases and 2 quality`,
		"@a\nACGT\n+\nIIIII\n":                           `:4: .*quality`,
		"@a\nACGT\n@b\nACGT\n+\nIIII\n":                  `:3: truncated FASTQ`,
		"@a\nAC\n+\nII\nII\n":                            `:5: a FASTQ record should start`,
		"@a\nACGTACGT\n+\nII\n@b\nA\n+\nII\n":            `:4: .*8 bases and only 2 quality`,
		"human\tACGTACGTAGCTAGC\nrat\tGGGGACGTAGCTAGC\n": `a table or a PHYLIP`,
		"CLUSTAL W\n\nrat ACGTACGTACGT\n":                `CLUSTAL`,
		"PK\x03\x04\x00":                                 `Word`,
		">r\nT0120.3312001\n":                            `:2: .*colour space`,
		"@r\nG3321001\n+\nIIIIIIII\n":                    `:2: .*colour space`,
		">r\n40 40 38\n":                                 `:2: .*quality values`,
		">r\n12\n>s\nACGT\n":                             `:2: .*quality values`,
		">r\nACGT7ACGT\n":                                `:2: "7" in a sequence line`,
		">r\nACGT 7 ACGT\n":                              `:2: "7" in a sequence line`,
		">r\nACGT25\n":                                   `:2: "25" in a sequence line`,
		">DL;x1\nrRNA 16S\nGATTACA*\n":                   `PIR file`,
		">t\nSequence unavailable\n":                     `:2: record "t" has a note in place of its bases`,
		"@a\nACGTACGTAC\n+\nII\n@b\nAC\n+b\nII\n":        `:4: .*10 bases and only 2 quality`,
		"{\\rtf1\\ansi\n>a\\\nACGT}\n":                   `RTF`,
		"<!DOCTYPE html>\n":                              `HTML`,
		">" + strings.Repeat("x", maxHeader+1):           `:1: the header is longer than the limit of 16 MiB`,
	} {
		_, _, err := readAll(strings.NewReader(content))
		if _, ok := errors.AsType[*Error](err); !ok || !regexp.MustCompile(`^dir/my file.fa.gz.*`+want).MatchString(err.Error()) {
			t.Errorf("%.60q: got %v, want /%s/", content, err, want)
		}
	}
}

func TestFailedReadIsNoEndOfFile(t *testing.T) {
	t.Parallel()
	failure := errors.New("the disk is gone")
	if _, _, err := readAll(io.MultiReader(strings.NewReader(">a\nACGT\n"), iotest.ErrReader(failure))); !errors.Is(err, failure) {
		t.Errorf("got %v, want the source's error", err)
	}
}

func TestDamageIsBlamedBeforeItsContent(t *testing.T) {
	t.Parallel()
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.NoCompression)
	_, err := io.WriteString(w, ">a\nACGTT"+strings.Repeat("A", 2*bufferSize))
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	_, _, err = readAll(bytes.NewReader(bytes.Replace(packed.Bytes(), []byte("ACGTT"), []byte("AC!TT"), 1)))
	if err == nil || !strings.Contains(err.Error(), "corrupt gzip") {
		t.Errorf("got %v, want a corrupt gzip file", err)
	}
}

func readWithBiogo(t rapid.TB, source io.Reader) (records []record) {
	r := biofasta.NewReader(source, linear.NewSeq("", nil, alphabet.DNAredundant))
	for {
		s, err := r.Read()
		if errors.Is(err, io.EOF) {
			return records
		}
		sequence, ok := s.(*linear.Seq)
		if err != nil || !ok {
			t.Fatalf("biogo gave %T, %v", s, err)
		}
		records = append(records, record{s.Name(), sequence.Seq.String()})
	}
}

func TestCleanFilesAgainstBiogo(t *testing.T) {
	t.Parallel()
	genome, err := os.ReadFile("../testdata/G27.fa.gz")
	if err != nil {
		t.Fatal(err)
	}
	plain, err := gzip.NewReader(bytes.NewReader(genome))
	if err != nil {
		t.Fatal(err)
	}
	if got, _, err := readAll(bytes.NewReader(genome)); err != nil || len(got) != 1 || !slices.Equal(got, readWithBiogo(t, plain)) {
		t.Errorf("the genome reads differently; error %v", err)
	}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		content := rapid.StringMatching(`(>[!-~]{1,12}( [ -~]{0,20})?\n([ACGTacgtN]{1,90}[RYKMn-]{0,3}\n)+)+`).Draw(t, "content")
		if got, _, err := readAll(strings.NewReader(content)); err != nil || !slices.Equal(got, readWithBiogo(t, strings.NewReader(content))) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

// FuzzReader checks that any bytes give clean records or a placed error, however the
// reads cut them.
func FuzzReader(f *testing.F) {
	fuzzFrom(f, ">a b\r\nAC GT\r\n;c\n", "@a\nAC\n+\n@I\n", "title\nACGTACGTACGT\n", "\xff\xfe>\x00a\x00\n\x00", "\x1f\x8b\x08\x00")
}

func fuzzFrom(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		records, _, err := readAll(bytes.NewReader(content))
		if _, placed := errors.AsType[*Error](err); err != nil && !placed {
			t.Fatalf("got the bare error %v", err)
		}
		for _, r := range records {
			if r.name == "" || !utf8.ValidString(r.name) || strings.ContainsAny(r.name, " \t\r\n") ||
				slices.ContainsFunc([]byte(r.letters), func(letter byte) bool { return !iupac.InSequence(letter) }) {
				t.Fatalf("got the record %q", r)
			}
		}
		again, _, againErr := readAll(iotest.OneByteReader(bytes.NewReader(content)))
		if (err == nil) != (againErr == nil) || err == nil && !slices.Equal(again, records) {
			t.Fatalf("byte by byte: got %q, %v; at once %q, %v", again, againErr, records, err)
		}
	})
}

// FuzzLayout checks that no mix of line endings and blanks changes a sequence.
func FuzzLayout(f *testing.F) {
	f.Add([]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
	f.Fuzz(func(t *testing.T, choices []byte) {
		pieces := []string{"A", "c", "N", strings.Repeat("GT", 20), "\n", "\r", "\r\n", " ", "\u00a0", "\n;note\r", "\n61 A"}
		content, want := ">a\n", ""
		for _, choice := range choices {
			i := int(choice) % len(pieces)
			content += pieces[i]
			if i < 4 {
				want += pieces[i]
			} else if i == len(pieces)-1 {
				want += "A"
			}
		}
		if got, _, err := readAll(strings.NewReader(content)); err != nil || !slices.Equal(got, []record{{"a", want}}) {
			t.Fatalf("%q: got %q, %v", content, got, err)
		}
	})
}
