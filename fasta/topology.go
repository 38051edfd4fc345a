package fasta

import (
	"bytes"
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
)

// Topology is what a file says of a record's shape.
type Topology uint8

// The topologies.
const (
	Unmarked Topology = iota
	Linear
	Circular
)

// Marks returns the topology of each record that has one, by its number from 0. It is complete
// once Next has returned io.EOF, since an assembly graph may say so last.
func (r *Reader) Marks() map[int]Topology { return r.marks }

// Overlaps returns how many of a record's last bases repeat its first, where an assembly graph
// links it to itself with an overlap. Letters includes them. It is complete when Marks is.
func (r *Reader) Overlaps() map[int]int { return r.overlaps }

func (r *Reader) mark(record int, topology Topology) {
	if topology == Unmarked {
		return
	}
	if r.marks == nil {
		r.marks = map[int]Topology{}
	}
	r.marks[record] = topology
}

func topologyNamed(word string) Topology {
	switch strings.ToLower(word) {
	case "circular":
		return Circular
	case "linear":
		return Linear
	}
	return Unmarked
}

// topologyTag matches Unicycler's circular=true, Canu's suggestCircular=yes and NCBI's
// [topology=circular].
var topologyTag = lazy.Regexp(`(?i)\b(?:(?:suggest)?circular=(?:(true|yes|y)|false|no|n)|topology=(\w+))\b`)

func topologyOfHeader(header []byte) Topology {
	if bytes.IndexByte(header, '=') < 0 || !bytes.Contains(header, []byte("ircular=")) && !bytes.Contains(header, []byte("opology=")) {
		return Unmarked
	}
	switch found := topologyTag().FindSubmatch(header); {
	case found == nil:
		return Unmarked
	case found[1] != nil:
		return Circular
	case found[2] != nil:
		return topologyNamed(string(found[2]))
	}
	return Linear
}
