package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// realPairs have the preset of minimap2 that fits each.
var realPairs = []struct{ files, preset string }{
	{"k12.fa dh1.fa", "asm5"}, {"k12.fa ec536.fa", "asm20"}, {"g27.fa sjm180.fa", "asm20"}, {"pf.fa pk.fa", "asm20"},
}

// accuracyTables compares the answers of the three aligners, as Markdown.
func accuracyTables() (string, error) {
	var j judge
	text := "| Planted: precision, recall | Variants | sufseq | dnadiff | minimap2 |\n|---|---|---|---|---|\n"
	for _, genome := range []string{"k12", "chrX-tenth"} {
		text += j.plantedRow(genome)
	}
	text += "\n| Real: bases of the first that align, identity | sufseq | dnadiff | minimap2 |\n|---|---|---|---|\n"
	for _, pair := range realPairs {
		text += j.realRow(pair.files, pair.preset)
	}
	return text, cmp.Or(j.err, j.maker.err)
}

// dnadiff returns its command line. Beyond bacteria it gets nucmer's unique seeds, since by itself
// it takes every match of every repeat, and then does not finish.
func dnadiff(files string) string {
	if strings.HasPrefix(files, "chrX") || strings.HasPrefix(files, "pf") {
		return "nucmer -p nucmer " + files + " && dnadiff -p dnadiff -d nucmer.delta"
	}
	return "dnadiff -p dnadiff " + files
}

// judge keeps the first failure of its commands in err.
type judge struct {
	maker maker
	err   error
}

func (j *judge) run(format string, args ...string) string {
	out, err := shell(fmt.Sprintf(format, strings.Join(args, " ")))
	j.err = cmp.Or(j.err, err)
	return out
}

func number(text string) int {
	n, _ := strconv.Atoi(text) // A wrong number shows as a wrong variant.
	return n
}

// parseVariants reads lines of a 0-based position and two alleles, and moves each indel leftmost.
func parseVariants(lines, ref string) map[oracle.Variant]bool {
	variants := map[oracle.Variant]bool{}
	for line := range strings.Lines(strings.ToUpper(lines)) {
		cells := strings.Fields(line)
		variants[oracle.Leftmost(ref, oracle.Variant{Start: number(cells[0]), Ref: cells[1], Alt: cells[2]})] = true
	}
	return variants
}

func (j *judge) plantedRow(genome string) string {
	ref, files := j.maker.letters(genome+".fa"), genome+".fa "+genome+"-changed.fa"
	truth := parseVariants(j.run("cat %s-changed.txt", genome), ref)
	row := fmt.Sprintf("| %s.fa | %d |", genome, len(truth))
	for _, lines := range []string{
		j.run("sufseq diff --format tsv %s | tail -n +2 | cut -f2,4,5", files),
		dnadiffVariants(j.run("%s && cut -f1-3 dnadiff.snps", dnadiff(files)), ref),
		minimap2Variants(j.run("minimap2 -c --cs -x asm5 --secondary=no %s", files), ref),
	} {
		called, right := parseVariants(lines, ref), 0.0
		for v := range called {
			if truth[v] {
				right++
			}
		}
		row += fmt.Sprintf(" %.2f%%, %.2f%% |", 100*right/float64(len(called)), 100*right/float64(len(truth)))
	}
	return row + "\n"
}

// dnadiffVariants joins the rows of show-snps, which has one for each base of an indel.
func dnadiffVariants(rows, ref string) string {
	var variants []oracle.Variant
	for row := range strings.Lines(rows) {
		cells := strings.Fields(row)
		at, last := number(cells[0])-1, &oracle.Variant{Start: -2}
		if len(variants) > 0 {
			last = &variants[len(variants)-1]
		}
		switch {
		case cells[1] == "." && len(last.Alt) > 1 && last.Start == at:
			last.Alt += cells[2]
		case cells[1] == ".":
			variants = append(variants, oracle.Variant{Start: at, Ref: ref[at : at+1], Alt: ref[at:at+1] + cells[2]})
		case cells[2] == "." && len(last.Ref) > 1 && last.Start+len(last.Ref) == at:
			last.Ref += cells[1]
		case cells[2] == ".":
			variants = append(variants, oracle.Variant{Start: at - 1, Ref: ref[at-1 : at+1], Alt: ref[at-1 : at]})
		default:
			variants = append(variants, oracle.Variant{Start: at, Ref: cells[1], Alt: cells[2]})
		}
	}
	var lines strings.Builder
	for _, v := range variants {
		fmt.Fprintln(&lines, v.Start, v.Ref, v.Alt)
	}
	return lines.String()
}

var differenceOp = regexp.MustCompile(`([:*+-])(\w+)`)

// eachDifference calls visit with each operation of the cs tags of PAF, and its reference position.
// It leaves out what sufseq does: columns with N, and gaps of 50 bases or more.
func eachDifference(paf string, visit func(at int, op, text string)) {
	for row := range strings.Lines(paf) {
		_, tag, _ := strings.Cut(row, "\tcs:Z:")
		at := number(strings.Fields(row)[7])
		for _, op := range differenceOp.FindAllStringSubmatch(strings.Fields(tag)[0], -1) {
			if !strings.Contains(op[2], "n") && len(op[2]) < 50 {
				visit(at, op[1], op[2])
			}
			at += map[string]int{":": number(op[2]), "*": 1, "-": len(op[2])}[op[1]]
		}
	}
}

func minimap2Variants(paf, ref string) string {
	var lines strings.Builder
	eachDifference(paf, func(at int, op, text string) {
		switch op {
		case "*":
			fmt.Fprintln(&lines, at, text[:1], text[1:])
		case "+":
			fmt.Fprintln(&lines, at-1, ref[at-1:at], ref[at-1:at]+text)
		case "-":
			fmt.Fprintln(&lines, at-1, ref[at-1:at]+text, ref[at-1:at])
		}
	})
	return lines.String()
}

func (j *judge) realRow(files, preset string) string {
	// This counts the bases of intervals "name start end" once each.
	const union = ` | sort -k1,1 -k2,2n | awk '{ from = $2 > end[$1] ? $2 : end[$1] } $3 > from { n += $3 - from; end[$1] = $3 } END { print n + 0 }'`
	own := j.run(`sufseq diff --summary %s | awk 'NR > 1 { printf "%%d, %%.2f%%%%", $3, $2 }'`, files)
	covered := j.run(`%s && awk '{ print $(NF-1), $1 - 1, $2 }' dnadiff.1coords`+union, dnadiff(files))
	identity := j.run(`awk '/AvgIdentity/ { print $2; exit }' %s`, "dnadiff.report")
	paf := j.run("minimap2 -c --cs --secondary=no -x %s | tee minimap2.paf", preset, files)
	var matches, edits float64
	eachDifference(paf, func(_ int, op, text string) {
		matches += float64(number(text))
		edits += float64(map[string]int{"*": 1, "+": len(text), "-": len(text)}[op])
	})
	return fmt.Sprintf("| %s | %s | %s, %s%% | %s, %.2f%% |\n", files, own, covered, identity,
		j.run("cut -f6,8,9 %s"+union, "minimap2.paf"), 100*matches/(matches+edits))
}
