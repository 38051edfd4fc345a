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
	// These are for submission to ENA, as several programs write it.
	submission = "ID   XXX; XXX; linear; XXX; XXX; XXX; XXX.\nAC   XXX;\nAC * _contig_1\nSQ\n     ac 2\n//\n" +
		"ID   XXX; SV 1; linear; DNA; XXX; XXX; 2 BP.\nAC * _c2;\nAC   ;\nSQ\n     gt 2\n//\n" +
		"ID   AB000001; SV 2; linear; DNA; WGS; PRO; 2 BP.\nAC * _c3\nSQ\n     tt 2\n//\n"
	// The features of this part of a circle reach out of it.
	gffPart = "##gff-version 3\n##sequence-region c 1001 1007\nc\t.\tregion\t1\t9000\t.\t+\t.\tIs_circular=true\n##FASTA\n>c\nGATTACA\n"
	// Reads e and f have no bases, and h has lost nine.
	trimmedSAM = "@SQ\tSN:c\tLN:99\ne\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\nh\t0\tc\t1\t9\t2M9H\t*\t0\t0\tGA\t*\nf\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n"
	// Read r is reversed and has a supplementary alignment, and s has a secondary one.
	samText = "@HD\tVN:1.6\n@SQ\tSN:c\tLN:99\nr\t81\tc\t1\t9\t5M\t*\t0\t0\tAACRG\t*\tXX:i:1\nr\t2129\tc\t9\t9\t3H2M\t*\t0\t0\tRG\t*\ns\t256\tc\t1\t9\t2M\t*\t0\t0\t*\t*\ns\t4\t*\t0\t0\t*\t*\t0\t0\tGT\tII\n"
)

// bam is samText as "samtools view -b" wrote it, decompressed.
var bam = fromHex(
	"42414d011a00000040484409564e3a312e360a40535109534e3a63094c4e3a39390a0100000002000000630063000000320000000000000000000000" +
		"020949120100510005000000ffffffffffffffff00000000720050000000112540ffffffffff585843012d0000000000000008000000020949120200" +
		"510802000000ffffffffffffffff000000007200350000002000000054ffff260000000000000000000000020949120100000100000000ffffffffff" +
		"ffffff0000000073002000000025000000ffffffffffffffff020048120000040002000000ffffffffffffffff000000007300482828")

// trimmedBAM is trimmedSAM, likewise.
var trimmedBAM = fromHex(
	"42414d010f00000040535109534e3a63094c4e3a39390a010000000200000063006300000022000000ffffffffffffffff0200481200000400000000" +
		"00ffffffffffffffff0000000065002d0000000000000000000000020949120200000002000000ffffffffffffffff00000000680020000000950000" +
		"0041ffff22000000ffffffffffffffff020048120000040000000000ffffffffffffffff000000006600")

func fromHex(digits string) string {
	content, _ := hex.DecodeString(digits)
	return string(content)
}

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
		"GenBank":            {genBank, "[{AB000001.2 GATTACAGGCTN} {NODE_2_length_4_cov_1.5 ACGT}]"},
		"GenBank, titled":    {"Release 1\n\n" + strings.TrimSuffix(genBank, "//\n"), "[{AB000001.2 GATTACAGGCTN} {NODE_2_length_4_cov_1.5 ACGT}]"},
		"EMBL":               {embl, "[{AB000001.2 GATTACAGGCTN} {old ACGT}]"},
		"GFF3":               {gff, "[{a GATTACA} {b ACGT}]"},
		"long GFF3":          {strings.Replace(gff, "##F", strings.Repeat("a\t.\tgene\t1\t7\t.\t+\t.\tID=g\n", 20_000)+"##F", 1), "[{a GATTACA} {b ACGT}]"},
		"EMBL for ENA":       {submission, "[{contig_1 AC} {c2 GT} {AB000001.2 TT}]"},
		"GFF3 of a part":     {gffPart, "[{c GATTACA}]"},
		"GFA 2, inexact":     {segments2, "[{a GATTACAGAT} {b ACGT}]"},
		"GFA 2, edges first": {strings.Repeat(tabbed("E * a+ b+ 9 10$ 0 1 *"), 1000) + segments2, "[{a GATTACAGAT} {b ACGT}]"},
		"GFA 1":              {gfa, "[{a GATTACA} {b ACGT}]"},
		"GFA 2":              {"S\ta\t7\tGATTACA", "[{a GATTACA}]"},
		"SAM":                {samText, "[{r/1 CYGTT} {s GT}]"},
		"BAM":                {bam, "[{r/1 CYGTT} {s GT}]"},
		"2bit":               {twoBit(binary.LittleEndian, 0), "[{a GANNacA}]"},
		"2bit, swapped":      {twoBit(binary.BigEndian, 0), "[{a GANNacA}]"},
		"2bit, version 1":    {twoBit(binary.BigEndian, 1), "[{a GANNacA}]"},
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
		upTo(gffPart, "A\n"):                                       `truncated GFF3 file: record "c" has 6 bases, and its annotation needs 7`,
		"a\t.\tgene\t1\t7\t.\t+\t.\t.\n>a\nGATT\n":                 `truncated GFF3 file: record "a" has 4 bases, and its annotation needs 7`,
		"S\ta\t7\tGATT":                                            `:1: truncated GFA`,
		upTo(trimmedSAM, "h\t"):                                    `SAM file holds no sequence, only "\*" for 1 read, "e"`,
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

func TestTrimmedReadsGetOneWarningOfEachKind(t *testing.T) {
	t.Parallel()
	want := regexp.MustCompile(`^\S.*: no bases in 2 reads, such as "e"; .*\n.*: a hard clip has cut bases from 1 read, "h"; .*$`)
	for _, content := range []string{trimmedSAM, trimmedBAM, strings.ReplaceAll(trimmedSAM, "*\t*\n", "\t\n")} {
		got, warnings, err := readAll(strings.NewReader(content))
		if err != nil || fmt.Sprint(got) != "[{h GA}]" || !want.MatchString(strings.Join(warnings, "\n")) {
			t.Errorf("%.20q: got %v, %q, %v", content, got, warnings, err)
		}
	}
}

func TestMarksAndDescriptions(t *testing.T) {
	t.Parallel()
	const headers = ">a x circular=true\nA\n>b [topology=linear]\nA\n>c\nA\n>d suggestCircular=no\nA\n>e noncircular=true\nA\n"
	for content, want := range map[string]string{
		headers: "x circular=true map[0:2 1:1 3:1]",
		genBank: "A plasmid map[0:2 1:1]", embl: "A plasmid map[0:2]", gff: " map[0:2]", gfa: " map[1:2]",
		gffPart: " map[]",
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
func FuzzEMBL(f *testing.F)    { fuzzFrom(f, embl, submission) }
func FuzzGFF(f *testing.F)     { fuzzFrom(f, gff, gffPart) }
func FuzzGFA(f *testing.F)     { fuzzFrom(f, gfa, "S\ta\t7\tGATTACA") }
func FuzzSAM(f *testing.F)     { fuzzFrom(f, samText, trimmedSAM) }
func FuzzBAM(f *testing.F)     { fuzzFrom(f, bam, trimmedBAM) }
func FuzzTwoBit(f *testing.F) {
	fuzzFrom(f, twoBit(binary.LittleEndian, 0), twoBit(binary.BigEndian, 1))
}
