package genes_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// The gene of most tests lies at 1001..1090, between flanks that let every change align.
//
//	M   S   W   K   L   D   E   F   G   H   I   N   P   Q   R   T   V   Y   A   C   D   E   F   G   H   I   N   P   Q   *
const gene = "ATGAGTTGGAAACTGGATGAGTTTGGCCATATCAACCCGCAGCGTACCGTGTATGCCTGCGACGAATTCGGTCACATTAATCCACAATAA"

func random(seed uint64, bases int) string {
	return oracle.Random(rand.New(rand.NewPCG(seed, 1)), "ACGT", bases)
}

func flanked(middle string) string {
	return random(1, 995) + "CCTCC" + middle + "CCTCC" + random(2, 995)
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func textOf(t *testing.T, content string) *saindex.Text {
	t.Helper()
	text, err := saindex.Read(t.Context(), fasta.NewReader(strings.NewReader(content), "ref.fa"), saindex.ReadOptions{})
	harness.Must(t, err)
	return text
}

// genBank returns an entry without a sequence. Each feature is a key, a location and qualifiers, split by spaces.
func genBank(bases int, features ...string) string {
	text := fmt.Sprintf("LOCUS       chr %d bp DNA circular\nFEATURES             Location/Qualifiers\n", bases)
	for _, feature := range features {
		words := strings.Fields(feature)
		text += fmt.Sprintf("     %-16s%s\n", words[0], strings.Join(words[1:], "\n                     "))
	}
	return text + "//\n"
}

// gff returns GFF3 of rows that are a type, a start, an end, a strand, a phase and attributes.
func gff(rows ...string) string {
	text := "##gff-version 3\n"
	for _, row := range rows {
		cells := strings.Fields(row)
		text += strings.Join(slices.Concat([]string{"chr", "."}, cells[:3], []string{"."}, cells[3:]), "\t") + "\n"
	}
	return text
}

func mapOf(t *testing.T, annotation string, ref *saindex.Text) (*genes.Map, error) {
	t.Helper()
	read, err := genes.Read(t.Context(), strings.NewReader(annotation), "notes")
	if err != nil {
		return nil, err
	}
	return read.Map(ref, genes.Options{RefFile: "ref.fa"})
}

func compare(t *testing.T, ref, query *saindex.Text) *align.Comparison {
	t.Helper()
	aligner, err := align.NewAligner(t.Context(), ref, align.AlignOptions{Many: true})
	harness.Must(t, err)
	defer aligner.Close()
	c, err := aligner.Align(t.Context(), query)
	harness.Must(t, err)
	return c
}

func effectsOf(t *testing.T, annotation, refBases, queryBases string) []genes.Effect {
	t.Helper()
	ref, query := textOf(t, ">chr\n"+refBases), textOf(t, ">q\n"+queryBases)
	m, err := mapOf(t, annotation, ref)
	harness.Must(t, err)
	return slices.Collect(m.Effects(query, compare(t, ref, query)))
}

func spelled(effects []genes.Effect) string {
	var rows []string
	for _, e := range effects {
		name := ""
		if e.Gene != nil {
			name = e.Gene.Name
		}
		rows = append(rows, strings.TrimSpace(fmt.Sprint(name, " ", e.Term, " ", e.Change)))
	}
	return strings.Join(rows, "; ")
}

// edited returns bases with those from an offset on replaced.
func edited(bases string, offset int, old, changed string) string {
	if !strings.HasPrefix(bases[offset:], old) {
		panic("the test's bases are not " + old)
	}
	return bases[:offset] + changed + bases[offset+len(old):]
}

func TestOneGeneOnEitherStrand(t *testing.T) {
	t.Parallel()
	ref := flanked(gene)
	for _, c := range []struct {
		offset             int
		old, changed, want string
	}{
		{3, "AGT", "TCT", "g synonymous_variant S2S; g synonymous_variant S2S"},
		{3, "AGT", "TGT", "g missense_variant S2C"},
		{3, "AGT", "TGN", "g coding_sequence_variant"},
		{6, "TGG", "TGA", "g stop_gained W3*"},
		{0, "ATG", "GTG", "g start_retained_variant M1M"},
		{0, "ATG", "ACG", "g start_lost M1T"},
		{87, "TAA", "TAG", "g stop_retained_variant *30*"},
		{87, "TAA", "CAA", "g stop_lost *30Q"},
		{9, "AAA", "AA", "g frameshift_variant K4fs"},
		{9, "AAA", "AAAA", "g frameshift_variant L5fs"},
		{6, "TGGAAA", "", "g inframe_deletion W3_K4del"},
		{13, "TGG", "", "g inframe_deletion L5_D6delinsH"},
		{12, "", "GGG", "g inframe_insertion K4_L5insG"},
		{12, "", "GGGTAG", "g stop_gained K4_L5insG*"},
		{87, "", "GGG", "g inframe_insertion Q29_*30insG"},
		{1, "T", "", "g start_lost M1?"},
		{87, "T", "", "g stop_lost *30?"},
		{88, "", "G", "g stop_retained_variant *30*"},
		// One more A could be in the stop codon, or after it. One A fewer spoils it.
		{89, "A", "AA", "intergenic_variant"},
		{89, "A", "", "g stop_lost *30?"},
		{-2, "C", "G", "intergenic_variant"},
	} {
		query := edited(ref, 1000+c.offset, c.old, c.changed)
		got := []string{
			spelled(effectsOf(t, genBank(len(ref), "gene 1001..1090 /gene=g", "CDS 1001..1090 /gene=g"), ref, query)),
			spelled(effectsOf(t, gff("CDS 1001 1090 - 0 gene=g"), oracle.ReverseComplement(ref), query)),
		}
		harness.Equal(t, fmt.Sprint(c.offset, " ", c.old, ">", c.changed), got, []string{c.want, c.want})
	}
}

func TestAnIndelInARepeatAtAnEdgeHarmsLeast(t *testing.T) {
	t.Parallel()
	for middle, location := range map[string]string{gene + "AAAA": "1001..1090", "AAAA" + gene: "1005..1094"} {
		ref := flanked(middle)
		query := flanked(strings.Replace(middle, "AAAAA", "AAAA", 1))
		expect(t, location, spelled(effectsOf(t, genBank(len(ref), "CDS "+location+" /gene=g"), ref, query)), "intergenic_variant")
	}
	ref := flanked("ATG" + gene)
	expect(t, "a second ATG", spelled(effectsOf(t, genBank(len(ref), "CDS 1001..1093 /gene=g"), ref, flanked(gene))), "g inframe_deletion M2del")
}

func TestWhatAnnotationsSay(t *testing.T) {
	t.Parallel()
	// In the gene, this is W3*.
	ref := flanked(gene)
	query := edited(ref, 1006, "TGG", "TGA")
	flat := func(features ...string) string { return genBank(len(ref), features...) }
	for _, c := range []struct{ annotation, want string }{
		{flat("CDS 1001..1090 /gene=g /transl_table=4"), "g synonymous_variant W3W"},
		{gff("CDS 1001 1090 + 0 gene=g;transl_table=4"), "g synonymous_variant W3W"},
		{flat("CDS <1002..1090 /gene=g /codon_start=3"), "g stop_gained W2*"},
		{gff("CDS 1002 1090 + 2 gene=g"), "g stop_gained W2*"},
		{flat("CDS <1009..1090 /gene=g /codon_start=2"), "g coding_sequence_variant"},
		{flat("CDS 1001..>1009 /gene=g", "CDS 1002..>1009 /gene=h"), "g stop_gained W3*; h coding_sequence_variant"},
		{flat("CDS 1001..1090 /gene=g /transl_except=(pos:1007..1009,aa:Sec)"), "g stop_gained U3*"},
		{gff("CDS 1001 1090 + 0 gene=g;transl_except=(pos:1007..1009%2Caa:Pyl)"), "g stop_gained O3*"},
		{flat("CDS 1001..1090 /gene=g", "mat_peptide 1004..1030 /gene=p", "CDS complement(1001..1090) /gene=h", "tRNA 950..1020 /gene=r"),
			"g stop_gained W3*; h missense_variant P28S; r non_coding_transcript_variant"},
		{flat("CDS 1001..1090 /gene=g /pseudo"), "g non_coding_transcript_variant"},
		{flat("gene 1001..1090 /gene=g /pseudo"), "g non_coding_transcript_variant"},
		{gff("pseudogene 1001 1090 + . ID=p;Name=g", "CDS 1001 1090 + 0 Parent=p"), "g non_coding_transcript_variant"},
		{flat("CDS join(X1.1:5..9,1001..1090) /gene=g"), "g coding_sequence_variant"},
		{flat("CDS order(1001..1020,1031..1090) /gene=g"), "g coding_sequence_variant"},
		{flat("gene 1001..1090 /gene=g /locus_tag=t", "CDS 1001..1090 /locus_tag=t"), "g stop_gained W3*"},
		{flat("gene 1001..1090 /gene=g", "CDS 1031..1090 /gene=g"), "g gene_variant"},
		{flat("CDS join(1001..1003,1031..1090) /gene=g"), "g intron_variant"},
		{flat("CDS join(1001..1007,1031..1090) /gene=g"), "g splice_donor_variant"},
		{flat("CDS complement(join(1001..1007,1031..1090)) /gene=g"), "g splice_acceptor_variant"},
		// The ribosome slips back, and reads the changed G twice: TGG, then GAA.
		{flat("CDS join(1001..1009,1009..1089) /gene=g"), "g stop_gained W3*; g missense_variant E4K"},
		{gff("CDS 1001 1009 + 0 ID=c;gene=g", "CDS 1009 1089 + 0 ID=c;gene=g"), "g stop_gained W3*; g missense_variant E4K"},
		// Two children of a gene are two proteins, and two of a transcript are one.
		{gff("gene 1001 1090 + . ID=a;Name=g", "CDS 1001 1090 + 0 ID=b;Parent=a", "CDS 1004 1090 + 0 ID=c;Parent=a"), "g stop_gained W3*; g stop_gained W2*"},
		{gff("CDS 1007 1090 + 0 ID=c;Parent=m", "CDS 901 906 + 0 ID=b;Parent=m", "mRNA 901 1090 + . ID=m;Parent=a", "gene 901 1090 + . ID=a;Name=g"), "g stop_gained W3*"},
		{"ID   chr; SV 1; linear; DNA; STD; PRO; 2090 BP.\nFH   Key\nFT   CDS             1001..\nFT                   1090\nFT                   /gene=\"g\"\nXX\n//\n", "g stop_gained W3*"},
	} {
		expect(t, c.annotation, spelled(effectsOf(t, c.annotation, ref, query)), c.want)
	}
}

func TestOtherStartsAreMethionine(t *testing.T) {
	t.Parallel()
	ref := flanked("TTG" + gene[3:])
	for _, c := range []struct{ location, start, want string }{
		{"1001..1090", "GTG", "g start_retained_variant M1M"},
		{"1001..1090", "TTA", "g start_lost M1L"},
		{"<1001..1090", "TTA", "g synonymous_variant L1L"},
	} {
		got := spelled(effectsOf(t, genBank(len(ref), "CDS "+c.location+" /gene=g"), ref, flanked(c.start+gene[3:])))
		expect(t, c.location+" "+c.start, got, c.want)
	}
}

func TestAGeneCrossesTheOrigin(t *testing.T) {
	t.Parallel()
	ref := gene[40:] + random(3, 2000) + gene[:40]
	query := edited(edited(ref, 11, "TAT", "TAA"), 2056, "TGG", "TGA")
	const want = "g stop_gained Y18*; g stop_gained W3*"
	for _, annotation := range []string{
		genBank(2090, "CDS join(2051..2090,1..50) /gene=g"), genBank(2090, "CDS 2051..50 /gene=g"), gff("CDS 2051 2140 + 0 gene=g"),
		gff("CDS 2051 2090 + 0 ID=c;gene=g", "CDS 1 50 + 2 ID=c;gene=g"),
	} {
		expect(t, annotation, spelled(effectsOf(t, annotation, ref, query)), want)
	}
	for _, annotation := range []string{genBank(2090, "CDS complement(join(2041..2090,1..40)) /gene=g"), gff("CDS 2041 2130 - 0 gene=g")} {
		got := spelled(effectsOf(t, annotation, oracle.ReverseComplement(ref), query))
		expect(t, annotation, got, "g stop_gained W3*; g stop_gained Y18*")
	}
}

func TestLargeDifferences(t *testing.T) {
	t.Parallel()
	sense := func(seed uint64, codons int) (bases string) {
		for i, pairs := 0, random(seed, 2*codons); i < codons; i++ {
			bases += "CG"[i%2:i%2+1] + pairs[2*i:2*i+2] // No stop starts with C or G.
		}
		return bases
	}
	var ref string
	var features []string
	for i := range 4 {
		ref += random(uint64(10+i), 500) + "ATG" + sense(uint64(20+i), 298) + "TAA"
		features = append(features, fmt.Sprintf("CDS %d..%d /gene=%c", len(ref)-899, len(ref), 'a'+i))
	}
	ref += random(4, 1000)
	for want, query := range map[string]string{
		"a feature_truncation; b feature_ablation; c feature_truncation": ref[:1000] + ref[3700:],
		"b feature_truncation":                       ref[:2300] + ref[100:480] + ref[2300:],
		"a feature_truncation; c feature_truncation": ref[:1000] + oracle.ReverseComplement(ref[1000:3700]) + ref[3700:],
		"intergenic_variant":                         ref[:1500] + ref[1800:],
		"a inframe_deletion":                         ref[:800] + ref[860:],
		"a inframe_insertion":                        ref[:800] + sense(5, 24) + ref[800:],
		"a feature_truncation":                       ref[:800] + ref[861:],
		// Both a and b end in TAA, so the leftmost place of this knockout is in a.
		"b feature_ablation": ref[:1400] + ref[2800:],
	} {
		for _, strand := range []string{query, oracle.ReverseComplement(query)} {
			effects := effectsOf(t, genBank(len(ref), features...), ref, strand)
			for i, e := range effects {
				if e.Large == "" {
					t.Errorf("%s: there is a small variant at %d", want, e.Start)
				}
				effects[i].Change = ""
			}
			expect(t, "effects", spelled(effects), want)
		}
	}
}

func TestWhereBasesLandDecidesWhatBreaks(t *testing.T) {
	t.Parallel()
	chromosome, plasmid := random(8, 9000), random(9, 3000)
	ref := textOf(t, ">chr\n"+chromosome+"\n>p\n"+plasmid)
	m, err := mapOf(t, gff("tRNA 1001 1900 + . gene=a", "tRNA 3001 3900 + . gene=b")+"p\t.\ttRNA\t2001\t2900\t.\t+\t.\tgene=c\n", ref)
	harness.Must(t, err)
	const keptPlasmid = "\n>p\n"
	for _, c := range []struct{ what, query, want string }{
		{"a jump", chromosome[:1500] + chromosome[7000:7800] + chromosome[1500:7000] + chromosome[7800:] + keptPlasmid + plasmid, "a feature_truncation; intergenic_variant"},
		{"an integration", chromosome[:1500] + plasmid + chromosome[1500:], "a feature_truncation"},
		{"a tandem copy", chromosome[:3500] + chromosome[1500:] + keptPlasmid + plasmid, "intergenic_variant"},
		{"a tandem copy within a gene", chromosome[:1700] + chromosome[1200:] + keptPlasmid + plasmid, "a feature_truncation"},
		{"a lost plasmid, of which an element stays", chromosome[:5000] + plasmid[:500] + chromosome[5000:], "intergenic_variant; c feature_ablation"},
	} {
		query := textOf(t, ">q\n"+c.query)
		expect(t, c.what, spelled(slices.Collect(m.Effects(query, compare(t, ref, query)))), c.want)
	}
	draft := textOf(t, ">1\n"+chromosome[:3500]+"\n>2\n"+chromosome[4500:]+keptPlasmid+plasmid)
	unexamined := slices.Collect(m.Unexamined(compare(t, ref, draft)))
	if len(unexamined) != 1 || unexamined[0].Name != "b" {
		t.Errorf("between two contigs lie %v", unexamined)
	}
}

func TestALostPlasmidTakesItsGenes(t *testing.T) {
	t.Parallel()
	ref, query := textOf(t, ">main\n"+random(6, 3000)+"\n>chr\n"+flanked(gene)), textOf(t, ">q\n"+random(6, 3000))
	m, err := mapOf(t, gff("CDS 1001 1090 + 0 gene=g"), ref)
	harness.Must(t, err)
	expect(t, "effects", spelled(slices.Collect(m.Effects(query, compare(t, ref, query)))), "g feature_ablation")
}

func TestADoubtfulVariantIsMissingData(t *testing.T) {
	t.Parallel()
	ref, query := textOf(t, ">chr\n"+flanked(gene)), textOf(t, ">q\n"+flanked(edited(gene, 3, "AGT", "TCT")))
	m, err := mapOf(t, gff("CDS 1001 1090 + 0 gene=g"), ref)
	harness.Must(t, err)
	aligner, err := align.NewAligner(t.Context(), ref, align.AlignOptions{})
	harness.Must(t, err)
	defer aligner.Close()
	c, err := aligner.WithMask([]saindex.Region{{Start: 1004, End: 1005}}).Align(t.Context(), query)
	harness.Must(t, err)
	expect(t, "effects", spelled(slices.Collect(m.Effects(query, c.Trusted()))), "g coding_sequence_variant")
}

// translate is by the textbook's table, in its order.
func translate(codon string) byte {
	index := 0
	for _, base := range codon {
		index = 4*index + strings.IndexRune("TCAG", base)
	}
	return "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"[index]
}

func TestSNPsAgreeWithTranslatingBothGenomes(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range uint64(30) {
		ref := random(100+round, 3000)
		// The parts come in any order and on either strand, as with trans-splicing.
		var locations []string
		var positions []int
		var areReverse []bool
		for _, slot := range rng.Perm(5)[:1+rng.IntN(4)] {
			start, length, isReverse := 300+500*slot+rng.IntN(100), 1+rng.IntN(300), rng.IntN(2) == 0
			location := fmt.Sprintf("%d..%d", start+1, start+length)
			for i := range length {
				positions, areReverse = append(positions, start+i), append(areReverse, isReverse)
			}
			if isReverse {
				location = "complement(" + location + ")"
				slices.Reverse(positions[len(positions)-length:])
			}
			locations = append(locations, location)
		}
		// Changes are far enough apart that the alignment has no gap, or are neighbours.
		var places []int
		for p := 200; p < 2800; p += 20 + rng.IntN(20) {
			places = append(places, []int{p, p + 2}[:1+rng.IntN(2)]...)
		}
		query := oracle.ChangeAt(ref, places...)
		acid := func(genome string, codon int) byte {
			var bases string
			for i := 3 * codon; i < 3*codon+3; i++ {
				base := genome[positions[i] : positions[i]+1]
				bases += map[bool]string{false: base, true: oracle.ReverseComplement(base)}[areReverse[i]]
			}
			return translate(bases)
		}
		want, got := map[int]string{}, map[int]string{}
		for i := 3; i < len(positions)/3*3; i++ {
			if slices.Contains(places, positions[i]) {
				want[positions[i]] = fmt.Sprintf("%c%d%c", acid(ref, i/3), i/3+1, acid(query, i/3))
			}
		}
		for _, e := range effectsOf(t, genBank(len(ref), "CDS join("+strings.Join(locations, ",")+") /trans_splicing"), ref, query) {
			if e.Change != "" && e.Residue > 1 {
				got[e.Start] = e.Change
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", locations, got, want)
		}
	}
}
