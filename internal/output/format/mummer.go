package format

import "github.com/sufseq/sufseq/saindex"

// MUMmerWriter writes what "mummer -b -c -F" does. Positions count from 1, and an
// inverted match is at its last query base. Spaces separate the columns at any width.
type MUMmerWriter struct {
	stream
	ref       *saindex.Text
	nameWidth int
	// strands has the end of the heading of each strand that is searched.
	strands []string
}

// MUMmer begins a list of matches with ref.
func (o Output) MUMmer(ref *saindex.Text, forwardOnly bool) MUMmerWriter {
	w := MUMmerWriter{stream: newStream(o.Writer), ref: ref, strands: []string{"", " Reverse"}}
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
	writeHeadings := func(upTo int) {
		for ; headings < upTo; headings++ {
			w.printf("> %s%s\n", query.Name(headings/len(w.strands)), w.strands[headings%len(w.strands)])
		}
	}
	err := search(func(m saindex.Pair) error {
		heading, inQuery := m.Second.Record*len(w.strands)+1, m.Second.Start+1
		if m.Reverse {
			heading, inQuery = heading+1, m.Second.Start+m.Length
		}
		writeHeadings(heading)
		w.printf("  %-*s  %8d  %8d  %8d", w.nameWidth, w.ref.Name(m.First.Record), m.First.Start+1, inQuery, m.Length)
		return w.put([]byte{'\n'})
	})
	if err != nil {
		return err
	}
	writeHeadings(query.Records() * len(w.strands))
	return w.put(nil)
}
