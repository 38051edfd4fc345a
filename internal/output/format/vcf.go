package format

import (
	"context"
	"encoding/binary"
	"iter"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/saindex"
)

const filterDefinitions = `##FILTER=<ID=PASS,Description="Trusted in at least one sample">
##FILTER=<ID=edge,Description="Near an end of a record or of its alignment, or beside a run of N">
##FILTER=<ID=repeat,Description="In bases that either genome holds more than once">
##FILTER=<ID=dense,Description="In a cluster that the overall rate of changes does not explain">
##FILTER=<ID=masked,Description="In a masked region">
`

// VCF writes sites as VCF 4.2, with a haploid genotype for each sample. With a second thread, one batch of
// records is written while the next is spelled. annotations may be nil.
func (o Output) VCF(ctx context.Context, threads int, ref *saindex.Text, samples []string, sites iter.Seq[*collection.Site], annotations *Annotations) error {
	definitions := filterDefinitions
	if annotations != nil {
		definitions += annDefinition
	}
	if err := beginVCF(o, ref, definitions, samples).Close(nil); err != nil {
		return err
	}
	next, stop := iter.Pull(sites)
	defer stop()
	// A worker has written its batch before it spells another, so no more are ever in use.
	threads = min(threads, 2)
	idle := make(chan []byte, threads)
	for range threads {
		idle <- nil
	}
	spellBatch := func() (batch []byte, isThere bool) {
		const batchBytes = 256 << 10
		for batch = <-idle; len(batch) < batchBytes; {
			site, isLeft := next()
			if !isLeft {
				break
			}
			batch = appendRecord(batch, ref, site, annotations)
		}
		return batch, len(batch) > 0
	}
	return parallel.Pipeline(ctx, threads, spellBatch, func(_ int, batch []byte, awaitTurn func() error) error {
		defer func() { idle <- batch[:0] }()
		if err := awaitTurn(); err != nil {
			return err
		}
		_, err := o.Write(batch)
		return err
	})
}

func appendRecord(line []byte, ref *saindex.Text, site *collection.Site, annotations *Annotations) []byte {
	line = append(append(line, ref.Name(site.Record)...), '\t')
	line = strconv.AppendInt(line, int64(site.Start+1), 10)
	line = append(append(line, "\t.\t"...), site.Alleles[0]...)
	separator := byte('\t')
	for _, alt := range site.Alleles[1:] {
		line = append(append(line, separator), alt...)
		separator = ','
	}
	line = append(append(line, "\t.\t"...), site.Doubts.String()...)
	if annotations != nil {
		return appendGenotypes(annotations.appendInfo(append(line, '\t'), site), site.Genotypes)
	}
	return appendGenotypes(append(line, "\t."...), site.Genotypes)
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
func appendGenotypes(line []byte, genotypes []int8) []byte {
	line = append(line, "\tGT"...)
	// With thousands of samples these cells are nearly all of the file, so they are spelled four at a time.
	for ; len(genotypes) >= 4; genotypes = genotypes[4:] {
		four := genotypeCells[uint8(genotypes[0])] | genotypeCells[uint8(genotypes[1])]<<16 |
			genotypeCells[uint8(genotypes[2])]<<32 | genotypeCells[uint8(genotypes[3])]<<48
		line = binary.LittleEndian.AppendUint64(line, four)
	}
	for _, genotype := range genotypes {
		line = binary.LittleEndian.AppendUint16(line, uint16(genotypeCells[uint8(genotype)]))
	}
	return append(line, '\n')
}

// genotypeCells has the tab and the letter of each genotype, by its byte.
var genotypeCells = [256]uint64{0: '\t' | '0'<<8, 1: '\t' | '1'<<8, 2: '\t' | '2'<<8, 3: '\t' | '3'<<8, collection.Missing & 0xff: '\t' | '.'<<8}
