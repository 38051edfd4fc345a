// Package table writes rows as TSV or JSON, without allocating.
package table

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sufseq/sufseq/internal/input/charset"
)

// Style is a way to spell a table.
type Style int

const (
	// TSV has one header line that starts with "#".
	TSV Style = iota
	// Spreadsheet is TSV in which no text can become a formula.
	Spreadsheet
	// JSON is an array with an object for each row.
	JSON
	// Bare is TSV without a header.
	Bare
	// Spaced has single spaces between cells, and no header.
	Spaced
)

// flushBytes is how much a table gathers. Nothing is written before that, so a job
// that fails early leaves no header behind.
const flushBytes = 64 << 10

// Writer takes the cells of a row, then End, and after the last row Close.
type Writer struct {
	out   io.Writer
	style Style
	// before has what precedes each cell of a row.
	before []string
	buffer []byte
	column int
	rows   int
}

// New begins a table. columns are separated by spaces.
func New(out io.Writer, style Style, columns string) *Writer {
	return NewNamed(out, style, strings.Fields(columns))
}

// NewNamed begins a table whose columns may be named by users, though without a tab or a line ending.
func NewNamed(out io.Writer, style Style, names []string) *Writer {
	w := &Writer{out: out, style: style}
	for i, name := range names {
		separator := "\t"
		switch {
		case style == JSON && i == 0:
			separator = "\n{" + string(Quote(name)) + ":"
		case style == JSON:
			separator = "," + string(Quote(name)) + ":"
		case i == 0:
			separator = ""
		case style == Spaced:
			separator = " "
		}
		w.before = append(w.before, separator)
	}
	switch style {
	case TSV, Spreadsheet:
		titles := make([]string, len(names))
		for i, name := range names {
			titles[i] = style.guard(name)
		}
		w.buffer = []byte("#" + strings.Join(titles, "\t") + "\n")
	case JSON:
		w.buffer = []byte("[")
	case Bare, Spaced:
	}
	return w
}

// IsJSON reports whether cells may hold structure; see Raw.
func (w *Writer) IsJSON() bool { return w.style == JSON }

func (w *Writer) beginCell() {
	if w.style == JSON && w.column == 0 && w.rows > 0 {
		w.buffer = append(w.buffer, ',')
	}
	w.buffer = append(w.buffer, w.before[w.column]...)
	w.column++
}

// Int adds a number.
func (w *Writer) Int(n int) *Writer {
	w.beginCell()
	w.buffer = strconv.AppendInt(w.buffer, int64(n), 10)
	return w
}

// Ratio adds part divided by whole to so many decimals, or 0 if whole is 0.
func (w *Writer) Ratio(part, whole, decimals int) *Writer {
	return w.Float(float64(part)/float64(max(whole, 1)), decimals)
}

// Float adds a number to so many decimals. NaN is a value that does not exist.
func (w *Writer) Float(x float64, decimals int) *Writer {
	if math.IsNaN(x) {
		return w.Missing()
	}
	w.beginCell()
	w.buffer = strconv.AppendFloat(w.buffer, x, 'f', decimals, 64)
	return w
}

// Missing adds a value that does not exist: NA, or null in JSON.
func (w *Writer) Missing() *Writer {
	if w.style == JSON {
		return w.Raw([]byte("null"))
	}
	return w.Plain("NA")
}

// Raw adds a cell that is spelled already: a number, or any JSON value in JSON.
func (w *Writer) Raw(cell []byte) *Writer {
	w.beginCell()
	w.buffer = append(w.buffer, cell...)
	return w
}

// Plain adds text of our own, which needs no escaping.
func (w *Writer) Plain(word string) *Writer {
	w.beginCell()
	if w.style == JSON {
		w.buffer = append(append(append(w.buffer, '"'), word...), '"')
	} else {
		w.buffer = append(w.buffer, word...)
	}
	return w
}

// Strand adds "+" or "-".
func (w *Writer) Strand(reverse bool) *Writer { return w.Plain(Sign(reverse)) }

// Sign spells a strand.
func Sign(reverse bool) string {
	if reverse {
		return "-"
	}
	return "+"
}

var lineEscaper = strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`)

// Text adds a user's text, as UTF-8. It stays one cell, whatever it holds.
func (w *Writer) Text(text string) *Writer {
	text = w.style.guard(text)
	if isSimple(text) {
		return w.Plain(text)
	}
	if w.style == JSON {
		return w.Raw(Quote(text))
	}
	return w.Plain(Cell(text))
}

// guard keeps a spreadsheet from taking text for a formula.
func (s Style) guard(text string) string {
	if s == Spreadsheet && strings.IndexAny(strings.TrimLeft(text, " "), `=+-@"`) == 0 {
		return "'" + text
	}
	return text
}

// Cell returns a user's text as UTF-8, without a tab or a line ending.
func Cell(text string) string { return lineEscaper.Replace(charset.ToUTF8([]byte(text))) }

func isSimple(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c == '"' || c == '\\' || c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Quote returns a user's text as a JSON string.
func Quote(text string) []byte {
	quoted, _ := json.Marshal(charset.ToUTF8([]byte(text))) // Strings always encode.
	return quoted
}

// End finishes a row.
func (w *Writer) End() error {
	w.column, w.rows = 0, w.rows+1
	if w.style == JSON {
		w.buffer = append(w.buffer, '}')
	} else {
		w.buffer = append(w.buffer, '\n')
	}
	if len(w.buffer) < flushBytes {
		return nil
	}
	return w.flush()
}

func (w *Writer) flush() (err error) {
	if len(w.buffer) > 0 {
		_, err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return err
}

// Close finishes the table if failure is nil, and else returns that.
func (w *Writer) Close(failure error) error {
	if failure != nil {
		return failure
	}
	if w.style == JSON {
		w.buffer = append(w.buffer, "\n]\n"...)
	}
	return w.flush()
}

// Interval adds a record's name, a start and an end.
func (w *Writer) Interval(name string, start, length int) *Writer {
	return w.Text(name).Int(start).Int(start + length)
}

// Rows writes a row for each item, with the cells that add gives it, and closes w.
func Rows[T any](w *Writer, items []T, add func(T)) error {
	for _, item := range items {
		add(item)
		if err := w.End(); err != nil {
			return err
		}
	}
	return w.Close(nil)
}
