package format

import (
	"iter"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/cohort"
	"github.com/sufseq/sufseq/saindex"
)

const filterDefinitions = `##FILTER=<ID=PASS,Description="Trusted in at least one sample">
##FILTER=<ID=edge,Description="Near an end of a record or of its alignment, or beside a run of N">
##FILTER=<ID=repeat,Description="In bases that either genome holds more than once">
##FILTER=<ID=dense,Description="In a cluster that the overall rate of changes does not explain">
##FILTER=<ID=masked,Description="In a masked region">
`

// VCF writes sites as VCF 4.2, with a haploid genotype for each sample.
func (o Output) VCF(ref *saindex.Text, samples []string, sites iter.Seq[*cohort.Site]) error {
	out := beginVCF(o, ref, filterDefinitions, samples)
	var line []byte
	for site := range sites {
		line = append(append(line[:0], ref.Name(site.Record)...), '\t')
		line = strconv.AppendInt(line, int64(site.Start+1), 10)
		line = append(append(line, "\t.\t"...), site.Alleles[0]...)
		separator := byte('\t')
		for _, alt := range site.Alleles[1:] {
			line = append(append(line, separator), alt...)
			separator = ','
		}
		line = append(append(line, "\t.\t"...), site.Doubts.String()...)
		line = append(line, "\t."...)
		line = appendGenotypes(line, site.Genotypes)
		if err := out.put(line); err != nil {
			return err
		}
	}
	return out.Close(nil)
}

// beginVCF writes the header. definitions are whole lines, of what the records use beside GT.
func beginVCF(o Output, ref *saindex.Text, definitions string, samples []string) stream {
	out := newStream(o.Writer)
	out.printf("##fileformat=VCFv4.2\n##source=sufseq\n")
	for record := range ref.Records() {
		out.printf("##contig=<ID=%s,length=%d>\n", ref.Name(record), ref.Len(record))
	}
	out.printf("%s", definitions)
	out.printf("##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n")
	out.printf("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t%s\n", strings.Join(samples, "\t"))
	return out
}

// appendGenotypes ends a record that has come as far as INFO.
func appendGenotypes(line []byte, genotypes []int) []byte {
	line = append(line, "\tGT"...)
	for _, genotype := range genotypes {
		line = append(line, '\t', ".0123"[genotype-cohort.Missing])
	}
	return append(line, '\n')
}
