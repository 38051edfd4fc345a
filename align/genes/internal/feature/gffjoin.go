package feature

import (
	"cmp"
	"slices"
)

// A family is the rows of GFF3, by what they say of each other.
type family struct {
	byID map[rowID][]*row
}

// IDs are unique only within a sequence, since files are often joined.
type rowID struct {
	on *Sequence
	id string
}

// A rowGroup is the rows that are one feature: those of one ID, or else like children of one parent.
type rowGroup struct {
	rowID
	key, parent, label string
}

func (p *gffParser) finish() ([]*Sequence, error) {
	f := family{map[rowID][]*row{}}
	exons := map[rowID][]Part{}
	for _, r := range p.rows {
		if r.id != "" {
			f.byID[rowID{r.on, r.id}] = append(f.byID[rowID{r.on, r.id}], r)
		}
		for i := 0; r.Key == "exon" && i < len(r.parents); i++ {
			exons[rowID{r.on, r.parents[i]}] = append(exons[rowID{r.on, r.parents[i]}], r.Parts[0])
		}
	}
	joined := map[rowGroup]*Feature{}
	for _, r := range p.rows {
		for _, group := range f.groupsOf(r) {
			own, ownExons := joined[group], exons[rowID{r.on, r.id}]
			if own == nil || group == (rowGroup{}) {
				own = f.begin(r, group.parent)
				joined[group], r.on.Features = own, append(r.on.Features, own)
			}
			if r.Kind == RNA && len(ownExons) > 0 {
				own.Parts = slices.Clone(ownExons)
			} else if !slices.Contains(own.Parts, r.Parts[0]) {
				own.Parts = append(own.Parts, r.Parts[0])
			}
			own.IsIncomplete = own.IsIncomplete || r.Parts[0].isUnstranded
		}
	}
	return p.sequences, nil
}

// groupsOf returns the features that a row is part of. The zero group is a feature of its own.
func (f family) groupsOf(r *row) (groups []rowGroup) {
	isOfSeveralRows := len(f.byID[rowID{r.on, r.id}]) > 1
	switch {
	case r.Kind == 0:
		return nil
	case r.id == "" && (r.Kind != CDS || len(r.parents) == 0):
		return []rowGroup{{}}
	case r.Kind != CDS || len(r.parents) == 0:
		return []rowGroup{{rowID: rowID{r.on, r.id}, key: r.Key, label: r.LocusTag}}
	}
	for _, id := range r.parents {
		// Some programs give each coding exon of a transcript an ID of its own. A gene's children
		// with their own IDs are separate proteins, and so are a transcript's with their own names.
		group, parent := rowGroup{rowID{r.on, r.id}, r.Key, id, r.Gene + r.LocusTag + r.ID}, f.first(r.on, id)
		if !isOfSeveralRows && parent != nil && isTranscript(parent.Key) {
			group.id = ""
		}
		groups = append(groups, group)
	}
	return groups
}

func (f family) first(on *Sequence, id string) *row {
	if rows := f.byID[rowID{on, id}]; len(rows) > 0 {
		return rows[0]
	}
	return nil
}

func (f family) parentOf(r *row) *row {
	if len(r.parents) == 0 {
		return nil
	}
	return f.first(r.on, r.parents[0])
}

// begin returns a feature without parts, which has from its ancestors what its first row lacks.
func (f family) begin(r *row, parent string) *Feature {
	own := r.Feature
	own.Parts, own.ID = nil, cmp.Or(r.ID, r.id, parent)
	own.IsUnordered = r.IsUnordered && !r.IsTransSpliced
	eldest, ancestor := r, cmp.Or(f.first(r.on, parent), f.parentOf(r))
	for depth := 0; ancestor != nil && depth < deepestNesting; depth++ {
		own.Gene, own.LocusTag = cmp.Or(own.Gene, ancestor.Gene), cmp.Or(own.LocusTag, ancestor.LocusTag)
		own.Product, own.IsPseudo = cmp.Or(own.Product, ancestor.Product), own.IsPseudo || ancestor.IsPseudo
		eldest, ancestor = ancestor, f.parentOf(ancestor)
	}
	// Name may also repeat the locus tag, the product or the protein's accession.
	if !slices.Contains([]string{own.LocusTag, own.Product, r.ID}, eldest.name) {
		own.Gene = cmp.Or(own.Gene, eldest.name)
	}
	if own.Gene == "" {
		own.LocusTag = cmp.Or(own.LocusTag, eldest.id, parent)
	}
	return &own
}
