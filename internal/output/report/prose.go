package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// visible returns a user's text as UTF-8, without the characters that XML forbids or
// that would reorder the text around them.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, charset.ToUTF8([]byte(text)))
}

// shortened returns visible text of at most so many characters. It keeps both ends,
// since names often differ only at one.
func shortened(text string, most int) string {
	letters := []rune(visible(text))
	if len(letters) <= most {
		return string(letters)
	}
	return string(letters[:(most-1)/2]) + "…" + string(letters[len(letters)-most/2:])
}

// grouped puts commas between the thousands of a number's digits.
func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func number(n int) string { return grouped(strconv.Itoa(n)) }

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// percent never rounds a part to none or to all.
func percent(part, whole int) string {
	switch value := 100 * share(part, whole); {
	case whole == 0:
		return "–"
	case part > 0 && value < 0.05:
		return "under 0.1%"
	case part < whole && value >= 99.95:
		return "over 99.9%"
	default:
		return fmt.Sprintf("%.1f%%", value)
	}
}

// unitFor returns the unit in which to spell lengths up to bases, and its size.
func unitFor(bases int) (unit string, size float64) {
	switch {
	case bases >= 1e6:
		return "Mb", 1e6
	case bases >= 1e3:
		return "kb", 1e3
	}
	return "bases", 1
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that reaches least.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

const nameWidth = 60

func (g *genome) name() string { return shortened(g.label+g.mark, nameWidth) }

func (g *genome) recordName(at saindex.Place) string {
	return shortened(g.Text.Name(at.Record), nameWidth)
}

func orientation(p saindex.Pair) string {
	if p.Reverse {
		return "inverted"
	}
	return "direct"
}

// findings returns what the report says first.
func (r *Report) findings() (sentences []string) {
	if len(r.genomes) == 2 {
		sentences = r.comparisonFindings()
	}
	for _, g := range r.genomes {
		sentences = append(sentences, r.findingsOf(g)...)
	}
	return sentences
}

func (r *Report) findingsOf(g *genome) []string {
	s := g.stats
	if s.ACGT == 0 {
		return []string{g.name() + " holds no A, C, G or T, so there is nothing in it to analyse."}
	}
	size := fmt.Sprintf("%s has %s in %s, with %s GC.", g.name(), counted(s.Bases, "base"), counted(g.Text.Records(), "sequence"), percent(s.GC, s.ACGT))
	if s.ACGT < s.Bases {
		size += fmt.Sprintf(" That includes %s, which cannot match.", counted(s.Bases-s.ACGT, "unknown or masked base"))
	}
	repeated := fmt.Sprintf("%s has no exact repeat of %d bases or more.", g.name(), r.MinLength)
	if g.repeated > 0 {
		repeated = fmt.Sprintf("Exact repeats of %d bases or more cover %s of %s. The longest has %s and is %s.",
			r.MinLength, percent(g.repeated, s.Bases), g.name(), counted(g.repeats[0].Length, "base"), orientation(g.repeats[0]))
	}
	if k := kmer.Summarize(r.K, g.spectrum); k.Total > 0 {
		repeated += fmt.Sprintf(" Of its %d-mers, %s are found nowhere else in it.", r.K, percent(k.Unique, k.Total))
	}
	return []string{size, repeated}
}

func (r *Report) comparisonFindings() []string {
	a, b := r.genomes[0], r.genomes[1]
	if len(r.common) == 0 {
		return []string{fmt.Sprintf("%s and %s have no base in common.", a.name(), b.name())}
	}
	strand := "the same strand"
	if r.common[0].Reverse {
		strand = "opposite strands"
	}
	longest := fmt.Sprintf("The longest stretch that they share has %s, on %s.", counted(r.common[0].Length, "base"), strand)
	if len(r.dots) == 0 {
		return []string{fmt.Sprintf("%s and %s have no exact match of %d bases or more. %s", a.name(), b.name(), r.MinLength, longest)}
	}
	sentences := []string{fmt.Sprintf("Exact matches of %d bases or more cover %s of %s and %s of %s. %s",
		r.MinLength, percent(a.shared, a.stats.Bases), a.name(), percent(b.shared, b.stats.Bases), b.name(), longest)}
	inverted, all := 0, 0
	for _, p := range r.dots {
		all += p.Length
		if p.Reverse {
			inverted += p.Length
		}
	}
	if 4*inverted > 3*all && 2*b.shared > b.stats.Bases {
		sentences = append(sentences, fmt.Sprintf("By length, %s of the plotted matches are inverted: %s is mostly stored as the reverse complement of %s.",
			percent(inverted, all), b.name(), a.name()))
	}
	return sentences
}
