package fasta

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

const (
	genBank = `LOCUS       pA     12 bp    DNA     circular SYN 01-JAN-2020
DEFINITION  A plasmid.
VERSION     AB000001.2  GI:1
FEATURES             Location/Qualifiers
     misc_feature    1..3
                     /note="the
                     ORIGIN of it"
ORIGIN
        1 gattacaggc tn
//
LOCUS       NODE_2_length_4_cov_1.54 bp   DNA linear
VERSION
ORIGIN
        1 acgt
//
`
	embl = `ID   AB000001; SV 2; circular; DNA; STD; SYN; 12 BP.
DE   A plasmid
SQ   Sequence 12 BP;
     gattacaggc tn        12
//
ID   old standard; DNA; PRO; 4 BP.
SQ
     acgt         4
//
`
	gff = "##gff-version 3\n##sequence-region b 1 4\na\t.\tregion\t1\t7\t.\t+\t.\tID=a;Is_circular=true\n##FASTA\n>a\nGATTACA\n>b\nACGT\n"
	gfa = "H\tVN:Z:1.0\nS\ta\tGATTACA\tLN:i:7\nL\tb\t+\tb\t+\t0M\nL\ta\t+\ta\t-\t0M\nS\tb\tACGT\tLN:i:4\n"
	// Read r is reversed and has a supplementary alignment, and s has a secondary one.
	samText = "@HD\tVN:1.6\n@SQ\tSN:c\tLN:99\nr\t81\tc\t1\t9\t5M\t*\t0\t0\tAACRG\t*\tXX:i:1\nr\t2129\tc\t9\t9\t3H2M\t*\t0\t0\tRG\t*\ns\t256\tc\t1\t9\t2M\t*\t0\t0\t*\t*\ns\t4\t*\t0\t0\t*\t*\t0\t0\tGT\tII\n"
)

// bam is samText as "samtools view -b" wrote it, decompressed.
var bam = func() string {
	content, _ := hex.DecodeString(
		"42414d011a00000040484409564e3a312e360a40535109534e3a63094c4e3a39390a0100000002000000630063000000320000000000000000000000" +
			"020949120100510005000000ffffffffffffffff00000000720050000000112540ffffffffff585843012d0000000000000008000000020949120200" +
			"510802000000ffffffffffffffff000000007200350000002000000054ffff260000000000000000000000020949120100000100000000ffffffffff" +
			"ffffff0000000073002000000025000000ffffffffffffffff020048120000040002000000ffffffffffffffff000000007300482828")
	return string(content)
}()

// twoBit spells the record "a" as GANNacA.
func twoBit(order binary.AppendByteOrder, version uint32) string {
	var file []byte
	add := func(numbers ...uint32) {
		for _, n := range numbers {
			file = order.AppendUint32(file, n)
		}
	}
	add(0x1a412743, version, 1, 0)
	file = append(file, 1, 'a')
	if version == 0 {
		add(22)
	} else {
		file = order.AppendUint64(file, 26)
	}
	add(7, 1, 2, 2, 1, 4, 2, 0)
	return string(append(file, 0b11_10_00_00, 0b10_01_10_00))
}

func TestOtherFormatsReadLikeTheirFASTA(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ content, want string }{
		"GenBank":         {genBank, "[{AB000001.2 GATTACAGGCTN} {NODE_2_length_4_cov_1.5 ACGT}]"},
		"GenBank, titled": {"Release 1\n\n" + strings.TrimSuffix(genBank, "//\n"), "[{AB000001.2 GATTACAGGCTN} {NODE_2_length_4_cov_1.5 ACGT}]"},
		"EMBL":            {embl, "[{AB000001.2 GATTACAGGCTN} {old ACGT}]"},
		"GFF3":            {gff, "[{a GATTACA} {b ACGT}]"},
		"long GFF3":       {strings.Replace(gff, "##F", strings.Repeat("a\t.\tgene\t1\t7\t.\t+\t.\tID=g\n", 20_000)+"##F", 1), "[{a GATTACA} {b ACGT}]"},
		"GFA 1":           {gfa, "[{a GATTACA} {b ACGT}]"},
		"GFA 2":           {"S\ta\t7\tGATTACA", "[{a GATTACA}]"},
		"SAM":             {samText, "[{r/1 CYGTT} {s GT}]"},
		"BAM":             {bam, "[{r/1 CYGTT} {s GT}]"},
		"2bit":            {twoBit(binary.LittleEndian, 0), "[{a GANNacA}]"},
		"2bit, swapped":   {twoBit(binary.BigEndian, 0), "[{a GANNacA}]"},
		"2bit, version 1": {twoBit(binary.BigEndian, 1), "[{a GANNacA}]"},
	} {
		forms := []string{c.content}
		if !strings.Contains(c.content, "\x00") {
			forms = append(forms, "\ufeff"+strings.ReplaceAll(c.content, "\n", "\r\n"), strings.ReplaceAll(c.content, "\n", "\r"))
		}
		for _, content := range forms {
			if got, warnings, err := readAll(strings.NewReader(content)); err != nil || warnings != nil || fmt.Sprint(got) != c.want {
				t.Errorf("%s: got %v, %q, %v", name, got, warnings, err)
			}
		}
	}
}

func TestFilesWithoutAllTheirSequenceSaySo(t *testing.T) {
	t.Parallel()
	upTo := func(content, mark string) string { return content[:strings.LastIndex(content, mark)] }
	for content, want := range map[string]string{
		upTo(genBank, "gt\n"):                                      `:14: truncated GenBank file: .* after 2 bases`,
		upTo(genBank, "ORIGIN"):                                    `truncated GenBank file: .* before its sequence`,
		upTo(genBank, " tn") + "\n" + genBank:                      `:10: truncated GenBank`,
		upTo(genBank, "ORIGIN") + "CONTIG      join(A:1..4)\n//\n": `holds no sequence`,
		strings.Replace(genBank, " bp", " aa", 1):                  `is protein`,
		genBank + ">a\nACGT\n":                                     `:16: a GenBank entry should start here`,
		upTo(embl, "gt  "):                                         `truncated EMBL`,
		upTo(gff, "GT\n"):                                          `truncated GFF3 file: record "b" has 2 bases`,
		upTo(gff, "##FASTA"):                                       `GFF file holds no sequence`,
		upTo(gfa, "GT\tLN"):                                        `:5: truncated GFA`,
		"S\ta\t*\tLN:i:7\n":                                        `:1: GFA segment "a" holds no sequence`,
		upTo(samText, "I\n"):                                       `:6: corrupt or truncated SAM`,
		upTo(samText, "\tGT"):                                      `:6: truncated SAM`,
		"@HD\tVN:1.6\n":                                            `SAM file holds no sequence`,
		strings.Replace(samText, "AACRG", "AA==G", 1):              `:3: read "r/1" has "="`,
		bam[:len(bam)-1]:                                           `: truncated BAM`,
		bam[:20]:                                                   `: truncated BAM`,
		twoBit(binary.BigEndian, 0)[:55]:                           `: truncated 2bit`,
		twoBit(binary.BigEndian, 2):                                `: unsupported 2bit`,
	} {
		if _, _, err := readAll(strings.NewReader(content)); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%q: got %v, want /%s/", content[max(len(content)-40, 0):], err, want)
		}
	}
}

func TestMarksAndDescriptions(t *testing.T) {
	t.Parallel()
	const headers = ">a x circular=true\nA\n>b [topology=linear]\nA\n>c\nA\n>d suggestCircular=no\nA\n>e noncircular=true\nA\n"
	for content, want := range map[string]string{
		headers: "x circular=true map[0:2 1:1 3:1]",
		genBank: "A plasmid map[0:2 1:1]", embl: "A plasmid map[0:2]", gff: " map[0:2]", gfa: " map[1:2]",
	} {
		r := NewReader(strings.NewReader(content), "f")
		err := r.Next()
		description := r.Description()
		for err == nil {
			err = r.Next()
		}
		if got := fmt.Sprint(description, " ", r.Marks()); got != want {
			t.Errorf("%.20q: got %q, %v", content, got, err)
		}
	}
}

func FuzzGenBank(f *testing.F) { fuzzFrom(f, genBank) }
func FuzzEMBL(f *testing.F)    { fuzzFrom(f, embl) }
func FuzzGFF(f *testing.F)     { fuzzFrom(f, gff) }
func FuzzGFA(f *testing.F)     { fuzzFrom(f, gfa, "S\ta\t7\tGATTACA") }
func FuzzSAM(f *testing.F)     { fuzzFrom(f, samText) }
func FuzzBAM(f *testing.F)     { fuzzFrom(f, bam) }
func FuzzTwoBit(f *testing.F) {
	fuzzFrom(f, twoBit(binary.LittleEndian, 0), twoBit(binary.BigEndian, 1))
}
