package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// open makes the source yield plain bytes.
func (r *Reader) open() error {
	if file, isPlain := r.in.source.(*plain.File); isPlain {
		r.plainFile = file
		return nil
	}
	content, err := decompress.Open(r.in.source)
	if err != nil {
		return err
	}
	content.Warn = func(message string) { r.warn(0, message) }
	r.in.source, r.compressed = content, content.IsCompressed()
	return nil
}

// start opens the source and finds its format.
func (r *Reader) start() (format, error) {
	if err := r.open(); err != nil {
		return nil, err
	}
	head := r.in.peek(bufferSize)
	lines, header := leadingLines(head)
	if len(lines) == 0 && !bytes.HasPrefix(header, []byte("@")) {
		return &fastaFile{Reader: r}, r.refusePIR(head)
	}
	start := startOf(head)
	if err := foreignFormat(start); err != nil {
		return nil, &Error{r.file, 0, err}
	}
	for _, other := range otherFormats {
		if other.matches(start) {
			return other.open(r), nil
		}
	}
	if bytes.ContainsAny(start[:min(len(start), 512)], "\x00\x01\x02\x03\x04\x05\x06\x07\x08") {
		return nil, r.fileFault("this is binary data, not a sequence file")
	}
	isBare, err := r.skipTitle(lines, header)
	return &fastaFile{Reader: r, isBare: isBare}, err
}

// skipTitle passes over those of the leading lines that are prose. It reports whether sequence
// comes next, without a header.
func (r *Reader) skipTitle(lines [][]byte, header []byte) (bare bool, err error) {
	title := titleLength(lines, header != nil)
	if title == len(lines) && title > 0 && header == nil {
		cause := "the file holds no sequence: it is neither FASTA, FASTQ nor bare bases"
		if looksLikeProtein(lines[0]) && len(bytes.Fields(lines[0])[0]) >= leastBareLetters {
			cause += ", and looks like protein"
		}
		return false, &Error{r.file, 0, errors.New(cause)}
	}
	if title < len(lines) && slices.ContainsFunc(lines, startsWithName) {
		return false, &Error{r.file, 0, errors.New(`this looks like a table or a PHYLIP alignment, with names beside their sequences; in FASTA each name has a line of its own, after ">"`)}
	}
	for i, line := range lines[:title] {
		if _, err := r.skipToContent(); err != nil {
			return false, err
		}
		if quotedHeader().Match(line) {
			return false, r.fault(`a header must start with ">", with nothing before it; was the file saved from a spreadsheet?`)
		}
		if i == 0 {
			r.warn(r.in.line, fmt.Sprintf("skipped the text above the first sequence, from %.40q on", charset.ToUTF8(line)))
		}
		r.in.skipLine()
	}
	if title == len(lines) {
		return false, nil
	}
	_, err = r.skipToContent()
	return true, err
}

// startsWithName reports whether a line is a word, which may well be all IUPAC codes as
// "human" is, and then a longer run of sequence.
func startsWithName(line []byte) bool {
	end := bytes.IndexAny(line, " \t")
	if end < 0 {
		return false
	}
	word, rest := takeCensus(line[:end]), takeCensus(line[end:])
	return word.letters > 0 && rest.looksLikeSequence() && rest.longestWord >= leastBareLetters &&
		(word.letters < leastBareLetters || !word.looksLikeSequence() && word.letters != rest.longestWord)
}

var quotedHeader = lazy.Regexp(`^["'\d,\s]+>`)

// leadingLines returns the lines of head before the first header, and that
// header if there is one. Blank lines and comments are left out.
func leadingLines(head []byte) (lines [][]byte, header []byte) {
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		for len(line) > 0 {
			letter, size := decode(line)
			if !charset.IsSpace(letter) {
				break
			}
			line = line[size:]
		}
		switch {
		case len(line) == 0 || line[0] == ';':
		case line[0] == '>' || line[0] == '@':
			return lines, line
		default:
			lines = append(lines, line)
		}
	}
	return lines, nil
}

// leastBareLetters tells sequence from a title that happens to spell bases, such
// as "GATA 3".
const leastBareLetters = 10

// titleLength returns how many of the leading lines are prose. Sequence starts
// with the first run of lines that look like it and have enough letters. A typo
// in it must still look like sequence, so that it is reported and not skipped.
func titleLength(lines [][]byte, headerFollows bool) int {
	start, letters := 0, 0
	for i, line := range lines {
		c := takeCensus(line)
		if !c.looksLikeSequence() {
			start, letters = i+1, 0
		} else if letters += c.letters; letters >= leastBareLetters {
			return start
		}
	}
	if c := takeCensus(bytes.Join(lines, nil)); !headerFollows && c.strays == 0 && c.letters > 0 && 2*c.plain > c.letters {
		return 0
	}
	return len(lines)
}

// census counts the kinds of letter in a line.
type census struct {
	// letters is everything but blanks and digits. Of them, plain are bases or N,
	// and strays cannot stand in a sequence.
	letters, plain, strays int
	longestWord            int
}

func takeCensus(line []byte) (c census) {
	word := 0
	for _, letter := range charset.ToUTF8(line) {
		if charset.IsSpace(letter) || unicode.IsDigit(letter) {
			word = 0
			continue
		}
		c.letters++
		word++
		c.longestWord = max(c.longestWord, word)
		if strings.ContainsRune("ACGTUNacgtun", letter) {
			c.plain++
		} else if letter > unicode.MaxASCII || !iupac.InSequence(byte(letter)) {
			c.strays++
		}
	}
	return c
}

func (c census) looksLikeSequence() bool {
	const longerThanAnyWord = 20
	return c.plain > 0 && (10*c.plain >= 9*c.letters || c.longestWord >= longerThanAnyWord && (c.strays == 0 || 4*c.plain >= 3*c.letters))
}

func isAminoAcid(letter rune) bool { return strings.ContainsRune("EFILPQJOZefilpqjoz", letter) }

// looksLikeProtein reports whether line is letters only, of which several are
// amino acids that are no nucleotide codes.
func looksLikeProtein(line []byte) bool {
	telling := 0
	for _, letter := range string(line) {
		if isAminoAcid(letter) {
			telling++
		}
	}
	c := takeCensus(line)
	return telling == c.strays && telling > 0 && 4*c.plain < 3*c.letters
}
