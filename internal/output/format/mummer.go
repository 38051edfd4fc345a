package format

import (
	"bufio"
	"fmt"

	"github.com/sufseq/sufseq/saindex"
)

// MUMmerWriter writes what "mummer -b -c -F" does. Positions count from 1, and an
// inverted match is at its last query base. Spaces separate the columns at any width.
type MUMmerWriter struct {
	out       *bufio.Writer
	ref       *saindex.Text
	nameWidth int
	// strands has the end of the heading of each strand that is searched.
	strands []string
}

// MUMmer begins a list of matches with ref.
func (o Output) MUMmer(ref *saindex.Text, forwardOnly bool) MUMmerWriter {
	w := MUMmerWriter{out: bufio.NewWriterSize(o.Writer, bufferBytes), ref: ref, strands: []string{"", " Reverse"}}
	if forwardOnly {
		w.strands = w.strands[:1]
	}
	for record := range ref.Records() {
		w.nameWidth = max(w.nameWidth, len(ref.Name(record)))
	}
	return w
}

// Query writes the matches that search yields, which come by query record and strand.
func (w MUMmerWriter) Query(query *saindex.Text, search func(yield func(saindex.Pair) error) error) error {
	// Each strand of each record has a heading, also if no match follows.
	headings := 0
	writeHeadings := func(upTo int) (err error) {
		for ; headings < upTo && err == nil; headings++ {
			_, err = fmt.Fprintf(w.out, "> %s%s\n", query.Name(headings/len(w.strands)), w.strands[headings%len(w.strands)])
		}
		return err
	}
	err := search(func(m saindex.Pair) error {
		heading, inQuery := m.Second.Record*len(w.strands)+1, m.Second.Start+1
		if m.Reverse {
			heading, inQuery = heading+1, m.Second.Start+m.Length
		}
		if err := writeHeadings(heading); err != nil {
			return err
		}
		_, err := fmt.Fprintf(w.out, "  %-*s  %8d  %8d  %8d\n", w.nameWidth, w.ref.Name(m.First.Record), m.First.Start+1, inQuery, m.Length)
		return err
	})
	if err != nil {
		return err
	}
	return writeHeadings(query.Records() * len(w.strands))
}

// Close finishes the list if failure is nil, and else returns that.
func (w MUMmerWriter) Close(failure error) error {
	if failure != nil {
		return failure
	}
	return w.out.Flush()
}
