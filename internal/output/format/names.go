package format

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

// CheckReference refuses a reference whose records the format cannot hold.
func (n Name) CheckReference(ref Genome) error {
	if n != SAM && n != VCF {
		return nil
	}
	// The rule of SAM, which VCF shares from version 4.3 on and its readers follow.
	notFirst := map[Name]string{SAM: "*=", VCF: "*=#"}[n]
	for record := range ref.Records() {
		if err := n.checkName(ref, record, "\\,\"'`()[]{}<>", notFirst); err != nil {
			return err
		}
		if n == SAM && ref.Len(record) > math.MaxInt32 {
			return fmt.Errorf("%s: record %q has %d bases, and SAM holds %d; use --format paf", ref.File, ref.Name(record), ref.Len(record), math.MaxInt32)
		}
	}
	return nil
}

// longestQueryName is SAM's limit.
const longestQueryName = 254

// CheckQuery refuses a query whose records the format cannot hold.
func (n Name) CheckQuery(query Genome) error {
	for record := 0; n == SAM && record < query.Records(); record++ {
		if name := query.Name(record); len(name) > longestQueryName || name == "*" {
			return fmt.Errorf("%s: record %d: SAM cannot hold the name %.40q, which is \"*\" or has more than %d characters; rename it", query.File, record+1, name, longestQueryName)
		}
		if err := n.checkName(query, record, "@", ""); err != nil {
			return err
		}
	}
	return nil
}

// checkName allows printable ASCII, but for the given characters.
func (n Name) checkName(g Genome, record int, never, notFirst string) error {
	name := g.Name(record)
	for i, r := range name {
		if r <= ' ' || r > '~' || strings.ContainsRune(never, r) || i == 0 && strings.ContainsRune(notFirst, r) {
			return fmt.Errorf("%s: record %d: %s cannot hold the name %q, because of its %q; rename it, or use --format tsv",
				g.File, record+1, strings.ToUpper(string(n)), name, r)
		}
	}
	return nil
}

// queryNames keeps the records of several files apart in SAM, where a name stands for one sequence.
type queryNames struct {
	// lastNumber has the names that were written, each with the last number that was tried after it.
	lastNumber map[string]int
	// warn is nil once it has been called.
	warn func(message string)
}

// claim returns the names under which the given records are written. One whose name an earlier
// file has used becomes name_2, name_3 and so on.
func (n *queryNames) claim(query Genome, records []int) (nameOf func(record int) string) {
	if n.lastNumber == nil {
		n.lastNumber = map[string]int{}
	}
	// The free names go first, so that no numbered one takes them.
	var namesakes []int
	for _, record := range records {
		if name := query.Name(record); n.lastNumber[name] > 0 {
			namesakes = append(namesakes, record)
		} else {
			n.lastNumber[strings.Clone(name)] = 1
		}
	}
	renamed := map[int]string{}
	for _, record := range namesakes {
		renamed[record] = n.numbered(strings.Clone(query.Name(record)))
		if n.warn != nil {
			n.warn(fmt.Sprintf("%s: the name %q is taken by an earlier file, so SAM calls the record %q; other namesakes are numbered too, and the tag qf has each one's file",
				query.File, query.Name(record), renamed[record]))
			n.warn = nil
		}
	}
	return func(record int) string { return cmp.Or(renamed[record], query.Name(record)) }
}

func (n *queryNames) numbered(taken string) string {
	for {
		n.lastNumber[taken]++
		suffix := fmt.Sprint("_", n.lastNumber[taken])
		name := taken[:min(len(taken), longestQueryName-len(suffix))] + suffix
		if n.lastNumber[name] == 0 {
			n.lastNumber[name] = 1
			return name
		}
	}
}
