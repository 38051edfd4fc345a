package format

import (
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

// CheckQuery refuses a query whose records the format cannot hold.
func (n Name) CheckQuery(query Genome) error {
	const longestName = 254
	for record := 0; n == SAM && record < query.Records(); record++ {
		if name := query.Name(record); len(name) > longestName || name == "*" {
			return fmt.Errorf("%s: record %d: SAM cannot hold the name %.40q, which is \"*\" or has more than %d characters; rename it", query.File, record+1, name, longestName)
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
