package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/input/charset"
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

// inWords spells a list that is not empty, as in "a, b and c".
func inWords(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// firstInWords is inWords for at most so many of the items, and a count of the rest.
func firstInWords(items []string, most int) string {
	if len(items) <= most {
		return inWords(items)
	}
	return strings.Join(items[:most], ", ") + " and " + number(len(items)-most) + " more"
}

func size(r saindex.Region) int { return r.End - r.Start }

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// percent never rounds a part to none or to all.
func percent(part, whole int) string {
	switch value := 100 * share(part, whole); {
	case whole == 0:
		return missing
	case part > 0 && value < 0.05:
		return "under 0.1%"
	case part < whole && value >= 99.95:
		return "over 99.9%"
	default:
		return fmt.Sprintf("%.1f%%", value)
	}
}

// percentage spells a value with so many decimals, or with enough for two digits of its distance from none or
// all. It never rounds to either.
func percentage(value float64, decimals int) string {
	if math.IsNaN(value) {
		return missing
	}
	const mostDecimals = 4
	margin := min(value, 100-value)
	for decimals < mostDecimals && margin > 0 && margin < math.Pow10(1-decimals) {
		decimals++
	}
	if least := math.Pow10(-decimals); margin > 0 {
		value = min(max(value, least), 100-least)
	}
	return strconv.FormatFloat(value, 'f', decimals, 64) + "%"
}

// length spells bases to three digits, as in "4.64 Mb".
func length(bases int) string {
	value := float64(bases)
	for _, unit := range []string{"bp", "kb", "Mb"} {
		if value < 999.5 {
			return fmt.Sprintf("%.3g\u00a0%s", value, unit)
		}
		value /= 1000
	}
	return fmt.Sprintf("%.3g\u00a0Gb", value)
}

// abridged spells a count in at most four characters, up to a billion.
func abridged(n int) string {
	switch {
	case n < 10_000:
		return strconv.Itoa(n)
	case n < 999_500:
		return fmt.Sprintf("%.0fk", float64(n)/1e3)
	case n < 9_950_000:
		return fmt.Sprintf("%.1fM", float64(n)/1e6)
	}
	return fmt.Sprintf("%.0fM", float64(n)/1e6)
}

// capitalised takes a sentence of our own.
func capitalised(sentence string) string { return strings.ToUpper(sentence[:1]) + sentence[1:] }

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

const nameWidth = 60

func (l label) name() string { return shortened(l.text+l.mark, nameWidth) }

func (g *genome) recordName(record int) string { return shortened(g.Text.Name(record), nameWidth) }

func orientation(p saindex.Pair) string {
	if p.Reverse {
		return "inverted"
	}
	return "direct"
}
