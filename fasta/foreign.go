package fasta

import (
	"bytes"
	"fmt"

	"github.com/sufseq/sufseq/internal/job/lazy"
)

// A foreign format is one that people mistake for FASTA.
type foreign struct {
	name string
	signature
	advice string
}

const (
	useSamtools = `convert it with "samtools fasta"`
	saveAsText  = "save it as plain text"
	exportFasta = "export its sequence as FASTA"
	unpackFirst = "unpack it first"
)

var foreignFormats = []foreign{
	{name: "a CRAM file", signature: signature{magics: []string{"CRAM\x02", "CRAM\x03", "CRAM\x04"}}, advice: useSamtools},
	{name: "a Word or other Office file", signature: signature{magics: []string{"\xd0\xcf\x11\xe0"}}, advice: saveAsText},
	{name: "a zip archive or a Word or other Office file", signature: signature{magics: []string{"PK\x03\x04"}}, advice: "unpack it, or " + saveAsText},
	{name: "an RTF file", signature: signature{magics: []string{`{\rtf`}}, advice: saveAsText},
	{name: "a PDF file", signature: signature{magics: []string{"%PDF-"}}, advice: exportFasta},
	{name: "a saved sufseq index", signature: signature{magics: []string{"\x89SUFSEQ\n"}}, advice: "an index is read only where a command takes one, and only uncompressed"},
	{name: "a tar archive", signature: signature{pattern: `\x00ustar`}, advice: unpackFirst},
	{name: "a CLUSTAL, Stockholm or NEXUS alignment", signature: signature{pattern: `\A(?:CLUSTAL|# STOCKHOLM|#NEXUS)`}, advice: exportFasta},
	{name: "a VCF file", signature: signature{pattern: `\A##fileformat=VCF`}, advice: exportFasta},
	{name: "an HTML or XML page", signature: signature{pattern: `(?i)\A<(?:!doctype|html|\?xml)`}, advice: "did a download fail?"},
}

// foreignFormat says what a file is, if its start shows that it is none that is read.
func foreignFormat(start []byte) error {
	for _, format := range foreignFormats {
		if format.matches(start) {
			return fmt.Errorf("this is %s, not FASTA or FASTQ; %s", format.name, format.advice)
		}
	}
	return nil
}

var pirHeader = lazy.Regexp(`\A>(?:[PFD]1|[DR][LC]|N[13]|XX);`)

// refusePIR tells PIR, whose second line is a title that may spell bases, from FASTA with a name
// such as "N1;size=3": a record of PIR ends with "*".
func (r *Reader) refusePIR(head []byte) error {
	head = bytes.TrimLeft(head, "\ufeff \t\r\n")
	if !pirHeader().Match(head) {
		return nil
	}
	record, _, isWhole := bytes.Cut(bytes.ReplaceAll(head, []byte("\r"), []byte("\n")), []byte("\n>"))
	lines := bytes.FieldsFunc(record, func(r rune) bool { return r == '\n' })
	hasTitle := !isWhole && len(lines) > 2 && len(lines[1]) != len(lines[2]) && len(head) > bufferSize/2
	if hasTitle || bytes.HasSuffix(bytes.TrimSpace(record), []byte("*")) {
		return r.fileFault("this is a PIR file (NBRF format), not FASTA; %s", exportFasta)
	}
	return nil
}
