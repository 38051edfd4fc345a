package listfile

import (
	"fmt"
	"strings"
	"testing"
)

func regionsOf(t *testing.T, content string) (string, error) {
	list, err := Read(t.Context(), strings.NewReader(content), "f")
	if err != nil {
		return "", err
	}
	regions, err := list.Regions()
	return fmt.Sprint(regions), err
}

func TestRegions(t *testing.T) {
	t.Parallel()
	expect(t, regionsOf, map[string]string{
		"r\t0\t5\ns\t7\t7": "[{r 0 5 1} {s 7 7 2}]",
		"\ufeffbrowser position r:1-9\r\ntrack name=\"a, b, c\"\r\n# note\r\n\r\nr\t1\t5\tphage, 2\t0\t+\r\n": "[{r 1 5 5}]",
		"\xff\xfer\x00 \x001\x00 \x005\x00":            "[{r 1 5 1}]",
		"chrom\tchromStart\tchromEnd\nr\t1\t5\n":       "[{r 1 5 2}]",
		"\"seq\",\"from\",\"to\"\n\"r\",1,1e+05\n,,\n": "[{r 1 100000 2}]",
		"sep=;\nr;1;5;a b c\n":                         "[{r 1 5 2}]",
		"r, 1, 5\n\"s\"  2\t6 x,y,z\n":                 "[{r 1 5 1} {s 2 6 2}]",
		"gi|1|r,x 1 5\ntrack\t2\t6\n":                  "[{gi|1|r,x 1 5 1} {track 2 6 2}]",
		"r\t1\t9\t7\t0\t+\t1\t9\t0\t2\t2,2\t0,6\n":     "[{r 1 9 1}]",
		"# nothing\n":                       "[]",
		"r\t1\t5\nr\t7\n":                   "f:2: found 2 of the 3 columns",
		"r:1-5\n":                           "f:1: found 1 of the 3 columns",
		"r\tx\ty\n":                         `f:1: "x" is no position`,
		"r\t1\t5.5\n":                       `f:1: "5.5" is no position`,
		"r\t\t5\t9\n":                       `f:1: "" is no position`,
		",1,5\n":                            "f:1: the record's name is empty",
		"r\t1\t5\nseq\tstart\tend\n":        `f:2: "start" is no position`,
		"r\t-1\t5\n":                        "f:1: the start -1 is negative",
		"r\t5\t1\n":                         "f:1: the end 1 is before the start 5",
		"##gff-version 3\n":                 "f:1: this is GFF, not BED",
		"r\t.\tgene\t1\t5\t.\t+\t.\tID=a\n": "f:1: this is GFF, not BED",
		"##fileformat=VCFv4.2\n":            "f:1: this is VCF, not BED",
		"r\t5\t.\tA\tC\t.\tPASS\t.\n":       "f:1: this is VCF, not BED",
	})
}
