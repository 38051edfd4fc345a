package dna

import (
	"fmt"
	"strings"
)

// RenameDuplicates calls the second record of a name name_2, the third name_3,
// and so on, passing over names that are taken. It tells renamed of each. The
// text must not be in use yet.
func (t *Text) RenameDuplicates(renamed func(record int, old, name string)) {
	// seen has how often each name has come up so far.
	seen := make(map[string]int, t.Records())
	for record := range t.Records() {
		seen[t.Name(record)] = 0
	}
	if len(seen) == t.Records() {
		return
	}
	var names strings.Builder
	nameStarts := make([]int, 1, len(t.nameStarts))
	for record := range t.Records() {
		old := t.Name(record)
		name := old
		seen[old]++
		for taken := seen[old] > 1; taken; {
			name = fmt.Sprint(old, "_", seen[old])
			_, taken = seen[name]
			if taken {
				seen[old]++
			}
		}
		if name != old {
			renamed(record, old, name)
		}
		names.WriteString(name)
		nameStarts = append(nameStarts, names.Len())
	}
	t.names, t.nameStarts = names.String(), nameStarts
}

// RenamingBytes returns the memory that RenameDuplicates needs.
func (t *Text) RenamingBytes() int64 {
	const perRecord = 96
	return int64(perRecord*t.Records() + 2*len(t.names))
}

// Named returns the same text of one record, under another name.
func (t *Text) Named(name string) *Text {
	other := *t
	other.names, other.nameStarts = name, []int{0, len(name)}
	return &other
}
