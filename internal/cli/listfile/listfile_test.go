package listfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

func patternsOf(t *testing.T, content string) (string, error) {
	list, err := Read(t.Context(), strings.NewReader(content), "f")
	var p Patterns
	if err == nil {
		err = list.AddPatterns(t.Context(), &p)
	}
	return fmt.Sprint(p.Names, p.Letters), err
}

func pairsOf(t *testing.T, content string) (string, error) {
	list, err := Read(t.Context(), strings.NewReader(content), "f")
	if err != nil {
		return "", err
	}
	pairs, err := list.Comparisons(harness.Text(strings.Repeat("A", 200), "ACGT"))
	return fmt.Sprint(pairs), err
}

// expect takes, for each content, the result or the start of the error.
func expect(t *testing.T, read func(*testing.T, string) (string, error), cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		got, err := read(t, content)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	t.Parallel()
	const bare, named = "[ACGT ryn] [ACGT ryn]", "[f1 r1] [ACGT ryn]"
	expect(t, patternsOf, map[string]string{
		"ACGT\nryn\n":                                       bare,
		"\ufeffACGT \r\n\r\n# note\r\n\u00a0ryn":            bare,
		"\xff\xfeA\x00C\x00G\x00T\x00\r\x00r\x00y\x00n\x00": bare,
		"Sequence\r\"ACGT\"\r5'-ryn-3'\r":                   bare,
		">f1 x\nAC\nGT\n>r1\nryn\n":                         named,
		"f1\tACGT\nr1 ryn\n":                                named,
		"sep=;\nf1;ACGT\n;\nr1;ryn;\n":                      named,
		"Order 7\nTm,Sequence,Name\n,ACGT,f1\n61,ryn,r1\n":  named,
		"ACG TTA GG\n":                                      "[ACGTTAGG] [ACGTTAGG]",
		"caf\xe9\tACGT\n":                                   "[café] [ACGT]",
		"":                                                  "[] []",
		"ACGT\n\nACJT\n":                                    `f:3: pattern "ACJT": "J" is not`,
		"AMY ACGT\n":                                        "f:1: spaces leave open",
		"a,b,ACGT\n":                                        `f:1: "a" could be a name or a sequence; add a header`,
		"GATA\tGATTACAGG\n":                                 `f:1: "GATA" could be a name or a sequence`,
		"GATA\tACGT\nsox2\tGG\n":                            "[GATA sox2] [ACGT GG]",
		"name\tsequence\nGATA\tACGT\n":                      "[GATA] [ACGT]",
		"BamHI\tGGATCC\nHindIII,AAGCTT\n":                   "[BamHI HindIII] [GGATCC AAGCTT]",
		"forward\tACGT\nprobe\tGG\n":                        "[forward probe] [ACGT GG]",
		"# primer sequences for run 7\nf1\tACGT\n":          "[f1] [ACGT]",
		"GATTACAGG\tTTGCATGGA\n":                            "[GATTACAGG TTGCATGGA] [GATTACAGG TTGCATGGA]",
		"p,GATTACAGG,TTGCATGGA\nq,ＧＡＴＴＡＣＡ,TTGCATGGA\n": `f:2: pattern "ＧＡＴＴＡＣＡ"`,
		"GATTACAGG\tp1\n":                                                        "[p1] [GATTACAGG]",
		"p,GATTACAGG,TTGCATGGA,25nm\n":                                           "[p_1 p_2] [GATTACAGG TTGCATGGA]",
		"p,GATTACAGG,TTGCATGJA\n":                                                `f:1: pattern "TTGCATGJA": "J" is not`,
		"f1\tGATTACAGG\tr1\tTTGCATGGA\n":                                         "[f1 r1] [GATTACAGG TTGCATGGA]",
		"Gene\tSequence (forward)\tSequence (reverse)\np\tACGT\tGG\n":            "[p_forward p_reverse] [ACGT GG]",
		"Target,Fwd primer,Rev primer,Probe\np,GATTACAGG,TTGCATGGA,\n":           "[p_Fwd p_Rev] [GATTACAGG TTGCATGGA]",
		"Gene;Primer;Oligo name;Sequence 5'-3';Sequence length\ng;F;f1;ACGT;4\n": "[f1] [ACGT]",
		"c\t6\t15\ts_1_LEFT\t1\t+\tGATTACAGG\nc 9 11 s_1_RIGHT 1 - GG\n":         "[s_1_LEFT s_1_RIGHT] [GATTACAGG GG]",
		"c\t6\t15\ts_1_LEFT\t1\t+\n":                                             "f:1: this BED line has no sequence in column 7",
		"Name,Sequence\nf 1,/5Phos/G*ATI/ideoxyI/+C/ZEN/AG/3IABkFQ/\n":           "[f 1] [GATNNCAG]",
		"p\tGATT/iSp18/ACAGGATTACAGGATTACAGG\n":                                  "f:1: the modification /iSp18/ may stand for a base",
		">Barcode 1\nAC\n>Barcode 2\nG*GIT\n>other 3\nT\n":                       "[Barcode 1 Barcode 2 other] [AC GGNT T]",
		">p\nAC\n>p\nGG\n":                                                       "[p #1 p #2] [AC GG]",
		">p\nACGT\n>q\nAC-T\n":                                                   `f:3: record "q"`,
		">p\n>q\nACGT\n":                                                         `f:1: record "p": the pattern is empty`,
		"PK\x03\x04\x00":                                                         "f: this is binary",
	})
}

func TestComparisons(t *testing.T) {
	t.Parallel()
	const want = "[{{0 100} {1 3} -1} {{1 0} {0 44} 2}]"
	expect(t, pairsOf, map[string]string{
		"s0\t100\ts1\t3\ns1\t0\ts0\t44\t2\n":                                                  want,
		"\ufeff# pairs\r\ns0  100 s1 3\r\n\r\n s1 0 s0 44 2":                                  want,
		"My pairs\na,b,c,d\n\"s0\",1e+02,s1,3,\ns1,0,s0,4.4E+01,2.0":                          want,
		"length\tseq2\tstart2\tnote\tseq1\tstart1\n\ts1\t3\tx\ts0\t100\n2\ts0\t44\t\ts1\t0\n": want,
		"s0 1 s1 1\ns2 1 s1 1\n":                                                              `f:2: there is no record "s2"`,
		"s2 1 s1 1\n":                                                                         `f:1: there is no record "s2"`,
		"s0 1 s1 4\n":                                                                         `f:1: position 4 is outside record "s1"`,
		"s0 -1 s1 1\n":                                                                        `f:1: "-1" is no position`,
		"s0 1.2E+02 s1 1\n":                                                                   `f:1: "1.2E+02" is no position`,
		"s0 1 s1\n":                                                                           "f:1: found 3 columns",
		"no pairs here\n":                                                                     "f:1: found 3 columns",
	})
}

func histogramOf(t *testing.T, content string) (string, error) {
	list, err := Read(t.Context(), strings.NewReader(content), "f")
	if err != nil {
		return "", err
	}
	bins, k, err := list.Histogram()
	return fmt.Sprint(bins, k), err
}

func TestHistograms(t *testing.T) {
	t.Parallel()
	const want = "[{1 1200000} {3 7}] "
	expect(t, histogramOf, map[string]string{
		"1 1200000\n3 7\n":                              want + "0",
		"0\t0\r\n1\t1200000\r\n2\t0\r\n3\t7":            want,
		"\ufeffdepth,count\n1,\"1,200,000\"\n3, 7\n,\n": want,
		"sep=;\nx;y\n1;1,2E+06\n3;7\n":                  want,
		"1;1.200.000\n3;7\n":                            want,
		"[\n{\"multiplicity\":1,\"count\":1200000},\n{\"multiplicity\":3,\"count\":7}\n]\n":                                               want,
		"Histogram of unique 40-mers of x\n\nInput: 9 unique 40-mers\n  Freq:  Count  Cum. %\n >= 3:  7  0.1%\n  1:  1,200,000  100.0%\n": want + "40",
		"1 5\n2 x\n":                 `f:2: "2 x" is not`,
		"1 5\n2 -1\n":                `f:2: "2 -1" is not`,
		"1,1,5\n":                    `f:1: "1,1,5" is not`,
		"1 5\n1 6\n":                 "f:2: multiplicity 1 is on line 1 too",
		"#sufseq kmers shard\n1 5\n": "f:1: this is one shard",
		">a\nACGT\n":                 "f: the file holds no histogram",
	})
}

func primersOf(t *testing.T, content string) (string, error) {
	list, err := Read(t.Context(), strings.NewReader(content), "f")
	if err != nil {
		return "", err
	}
	pairs, err := list.PrimerPairs(t.Context())
	return fmt.Sprint(pairs), err
}

func TestPrimerPairs(t *testing.T) {
	t.Parallel()
	const one = "[{amp1 GATTACAGG TTGCATGGA}]"
	expect(t, primersOf, map[string]string{
		"amp1\tGATTACAGG\tTTGCATGGA\n":                                                   one,
		"name,reverse,probe,forward\namp1,TTGCATGGA,CCCCCCC,GATTACAGG\n":                 one,
		">amp1_R\nTTGCATGGA\n>amp1_probe\nCCCCCCC\n>amp1_F\nGATTACAGG\n":                 one,
		"s 1 9 amp1_LEFT 1 + GATTACAGG\ns 50 59 amp1_RIGHT 1 - TTGCATGGA\n":              one,
		"a_F\tGATTACAGG\na_R\tTTGCATGGA\na_R2\tTTGCATGGC\n":                              "[{a_F+a_R GATTACAGG TTGCATGGA} {a_F+a_R2 GATTACAGG TTGCATGGC}]",
		"Gene,Direction,Sequence\namp1,Reverse,TTGCATGGA\namp1,Forward,GATTACAGG\n":      one,
		"Gene,Forward,Reverse,Repeat motif\namp1,GATTACAGG,TTGCATGGA,AT\n":               one,
		"name,forward,reverse,probe\namp1,GATTACAGG,TTGCATGGA,FAM-ACGTACGTACGTAC-BHQ1\n": one,
		"a1_F\tGATTACAGG\nb1_F\tTTGCATGGA\n":                                             `f:1: primer "a1_F" has no partner`,
		"27F\tGATTACAGG\n1492R\tTTGCATGGA\n":                                             "[{27F+1492R GATTACAGG TTGCATGGA}]",
		"x1\tGATTACAGG\nx2\tTTGCATGGA\nx3\tTTGCATGGC\n":                                  `f:1: primer "x1" has no partner`,
		"P1\tGATTACAGG\tTTGCATGGA\nP2\tGATTACAGG\tTTGCATGGC\n":                           "[{P1 GATTACAGG TTGCATGGA} {P2 GATTACAGG TTGCATGGC}]",
		"P1\tGATTACAGG\nP2\tTTGCATGGA\n":                                                 "[{P1+P2 GATTACAGG TTGCATGGA}]",
		"p1,GATTACAGG,TTGCATGGA,CCCCCCCCC\n":                                             "f:1: the line has 3 sequences",
	})
}

func FuzzLists(f *testing.F) {
	for _, seed := range []string{"name,sequence\na,\"ACGT\"\n", ">a\nACGT", "1 5\n2,1e3\n", "seq1;start1;seq2;start2\ns0;1e+01;s1;2\n", "\xff\xfe,\x00", "track x\nseq,start,end\nr\t1\t5\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		for _, read := range []func(*testing.T, string) (string, error){patternsOf, pairsOf, histogramOf, primersOf, regionsOf} {
			if _, err := read(t, content); err != nil && !strings.HasPrefix(err.Error(), "f:") {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
	})
}
