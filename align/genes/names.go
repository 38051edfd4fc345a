package genes

import (
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/align/genes/internal/feature"
	"github.com/sufseq/sufseq/saindex"
)

// recordNames finds the record that an annotation means.
type recordNames struct {
	ref *saindex.Text
	// exact has each record by its name, and versioned those of an accession that have a version.
	exact     map[string]int
	versioned map[string][]int
	// takenBy has the annotation's name for each record that it has been matched with.
	takenBy map[int]string
}

func newRecordNames(ref *saindex.Text) *recordNames {
	n := &recordNames{ref, map[string]int{}, map[string][]int{}, map[int]string{}}
	for record := ref.Records() - 1; record >= 0; record-- {
		n.exact[ref.Name(record)] = record
		if accession, hasVersion := cutVersion(ref.Name(record)); hasVersion {
			n.versioned[accession] = append(n.versioned[accession], record)
		}
	}
	return n
}

func cutVersion(name string) (accession string, hasVersion bool) {
	return strings.CutSuffix(strings.TrimRight(name, "0123456789"), ".")
}

// match returns the record of the annotation's sequence of that number.
func (n *recordNames) match(number int, s *feature.Sequence, refFile string) (int, error) {
	candidates := n.candidates(s)
	switch {
	case n.ref.Records() == 0:
		return 0, fmt.Errorf("it annotates %q, but %s has no record", s.Name, refFile)
	case len(candidates) == 0:
		return 0, fmt.Errorf("it annotates %q, but %s has no record of that name; its first is %q", s.Name, refFile, n.ref.Name(0))
	case len(candidates) > 1:
		return 0, fmt.Errorf("%q could be %q or %q of %s; add the version", s.Name, n.ref.Name(candidates[1]), n.ref.Name(candidates[0]), refFile)
	}
	record := candidates[0]
	// Entries of one name are told apart by their order, as the reference's records were.
	if n.takenBy[record] == s.Name && number < n.ref.Records() && strings.HasPrefix(n.ref.Name(number), s.Name) {
		record = number
	}
	if other, isTaken := n.takenBy[record]; isTaken {
		return 0, fmt.Errorf("both %q and %q could be %q of %s; rename one", other, s.Name, n.ref.Name(record), refFile)
	}
	n.takenBy[record] = s.Name
	return record, nil
}

func (n *recordNames) candidates(s *feature.Sequence) []int {
	names := []string{s.Name, s.Alias}
	if accession, hasVersion := cutVersion(s.Name); hasVersion {
		names = append(names, accession)
	}
	for _, name := range names {
		if record, isThere := n.exact[name]; isThere {
			return []int{record}
		}
	}
	return n.versioned[s.Name]
}
