package genes_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// outcome returns the error or the warnings of laying an annotation on records of those names.
func outcome(t *testing.T, annotation string, names ...string) string {
	t.Helper()
	var records string
	for _, name := range names {
		records += ">" + name + "\n" + flanked(gene) + "\n"
	}
	m, err := mapOf(t, annotation, textOf(t, records))
	if err != nil {
		return err.Error()
	}
	return strings.Join(m.Warnings, "\n")
}

func TestNamesMatchAcrossAMissingVersion(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ annotated, records, want string }{
		{"NC_1", "NC_1.3 other", ""},
		{"NC_1.3", "other NC_1", ""},
		{"NC_1", "NC_1.2 NC_1", ""},
		{"NC_1.2", "NC_1.3", `notes:2: it annotates "NC_1.2", but ref.fa has no record of that name; its first is "NC_1.3"`},
		{"NC_1", "NC_1.2 NC_1.3", `notes:2: "NC_1" could be "NC_1.2" or "NC_1.3" of ref.fa; add the version`},
	} {
		annotation := strings.Replace(gff("CDS 1001 1090 + 0 gene=g"), "chr", c.annotated, 1)
		expect(t, c.annotated+" on "+c.records, outcome(t, annotation, strings.Fields(c.records)...), c.want)
	}
}

func TestFaultsAndWarnings(t *testing.T) {
	t.Parallel()
	const protein = "MSWKLDEFGHINPQRTVYACDEFGHINPQ"
	whole := genBank(2090, "CDS 1001..1090 /translation="+protein)
	for annotation, want := range map[string]string{
		whole:                                 "",
		strings.ReplaceAll(whole, "\n", "\r"): "",
		"\ufeff" + strings.ReplaceAll(whole, "\n", "\r\n"):                                               "",
		genBank(2090, "CDS 1001..1090 /translation="+protein, "CDS 1001..1090 /gene=g /translation=MSF"): "notes: /translation differs from the translated bases for 1 of 2 genes, first for g",
		genBank(2090, "CDS 1001..1088 /transl_except=(pos:1088,aa:TERM) /translation="+protein):          "",
		genBank(2090, "source 1..2090"):                                                                  "notes: the annotation has no genes",
		gff("CDS 1 900 + 0 gene=g"):                                                                      "notes: 1 of 1 coding sequences have a stop codon inside, first g",
		strings.TrimSuffix(whole, "//\n"):                                                                `notes:4: truncated GenBank file: it ends within the features of "chr"`,
		genBank(2000, "CDS 1..9"):                                                                        `notes:1: "chr" has 2000 bases here, and 2090 in ref.fa`,
		genBank(2090, "CDS join(1..9"):                                                                   "notes:3: the location of this CDS cannot be read: its brackets do not match",
		genBank(2090, "CDS 1..9 /codon_start=4"):                                                         `notes:4: codon_start is "4"`,
		genBank(2090, "CDS 1..9 /transl_table=7"):                                                        "notes:3: this CDS has transl_table 7",
		gff("CDS 3001 3090 + 0 gene=g"):                                                                  `notes:2: this CDS ends at 3090, and "chr" has 2090 bases`,
		gff("CDS 90 1 + 0 gene=g"):                                                                       "notes:2: the end 1 lies before the start 90",
		gff("CDS 1 9x + 0 gene=g"):                                                                       `notes:2: the end "9x" is no position`,
		gff("CDS 1 9 + 3 gene=g"):                                                                        `notes:2: the phase is "3"`,
		"##gff-version 3\nchr . CDS 1 9 . + 0 gene=g\n":                                                  "notes:2: GFF3 has 9 columns between tabs, and this line has 1",
		"chr\t.\tCDS\t1\t9\t.\t+\t0\tgene_id \"g\"; transcript_id \"t\";\n":                              "notes:1: this is GTF",
		">chr\nACGT\n": "notes: this is no annotation",
	} {
		if got := outcome(t, annotation, "chr"); !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%q: got %q, want %q", annotation, got, want)
		}
	}
}

// NCBI's translations are the expected values. Its ndhD starts with an ACG that is edited in the RNA.
func TestThePlastomeTranslatesAsAnnotated(t *testing.T) {
	t.Parallel()
	const path = "../../testdata/plastome.gb.gz"
	content, err := os.ReadFile(path)
	harness.Must(t, err)
	ref, err := saindex.Read(t.Context(), fasta.NewReader(strings.NewReader(string(content)), path), saindex.ReadOptions{})
	harness.Must(t, err)
	m, err := mapOf(t, string(content), ref)
	harness.Must(t, err)
	if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "for 1 of 85 genes, first for ndhD") {
		t.Errorf("got %q", m.Warnings)
	}
}

// FuzzAnnotation lays whatever can be read on a small genome, and has every effect lie in that.
func FuzzAnnotation(f *testing.F) {
	bases := flanked(gene)[900:1200]
	changed := edited(edited(oracle.ChangeAt(bases, 30, 101, 188, 250), 160, bases[160:162], ""), 130, "", "CCC")
	f.Add(genBank(300, "gene 1..300 /gene=g", "CDS complement(join(<90..120,120..>190)) /codon_start=2 /transl_except=(pos:100..102,aa:Sec)"))
	f.Add(genBank(300, "CDS join(250..300,X1.1:1..5,1..40) /translation=\"MK\"", "tRNA order(5.9..20,30^31) /pseudo"))
	f.Add(gff("gene 1 300 + . ID=a", "mRNA 1 300 + . ID=m;Parent=a", "CDS 101 120 + 0 Parent=m", "CDS 140 390 + 1 Parent=m,a;partial=01"))
	f.Add("##sequence-region chr 101 400\n" + gff("tRNA 90 300 - . ID=t;Parent=t", "exon 90 120 - . Parent=t"))
	f.Add("ID   chr; SV 1; circular; DNA; STD; PRO; 300 BP.\nFT   CDS             101..190\nFT                   /product=\"a \"\"b\"\"\nFT                   /c\"\n//\n")
	var texts [2]*saindex.Text
	for i, letters := range []string{bases, changed} {
		var err error
		if texts[i], err = saindex.Read(context.Background(), fasta.NewReader(strings.NewReader(">chr\n"+letters), "f"), saindex.ReadOptions{}); err != nil {
			f.Fatal(err)
		}
	}
	aligner, err := align.NewAligner(context.Background(), texts[0], align.AlignOptions{})
	if err != nil {
		f.Fatal(err)
	}
	defer aligner.Close()
	c, err := aligner.Align(context.Background(), texts[1])
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, annotation string) {
		m, err := mapOf(t, annotation, texts[0])
		if err != nil {
			if !strings.HasPrefix(err.Error(), "notes:") {
				t.Fatalf("%v does not name the file", err)
			}
			return
		}
		starts := map[int]bool{}
		for e := range m.Effects(texts[1], c) {
			starts[e.Start] = true
			if e.Gene == nil && e.Term != genes.Intergenic {
				t.Fatalf("%+v has no gene", e)
			}
		}
		expect(t, "variants with a row", len(starts), 6)
	})
}
