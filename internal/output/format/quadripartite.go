package format

import (
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// A NamedRegion is a row of BED4.
type NamedRegion struct {
	saindex.Region
	Name string
}

// RegionsOf returns the four regions of a plastome, in their order.
func RegionsOf(q repeats.Quadripartite) []NamedRegion {
	return []NamedRegion{{q.LSC, "LSC"}, {q.IRb, "IRb"}, {q.SSC, "SSC"}, {q.IRa, "IRa"}}
}

// Quadripartites writes BED4.
func (o Output) Quadripartites(text *saindex.Text, plastomes []repeats.Quadripartite) error {
	t := o.Table(RegionColumns + " name")
	for _, q := range plastomes {
		for _, region := range RegionsOf(q) {
			for _, row := range o.Rows(region.Region, text.Len(region.Record)) {
				if err := AddRegion(t, text, row).Plain(region.Name).End(); err != nil {
					return err
				}
			}
		}
	}
	return t.Close(nil)
}
