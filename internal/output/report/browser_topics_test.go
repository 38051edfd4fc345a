//go:build long && unix

package report_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func writeFiles(t *testing.T, contents map[string]string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, content := range contents {
		harness.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return dir
}

func TestACollectionIsSearchedInABrowser(t *testing.T) {
	t.Parallel()
	// Each of 120 genomes has a SNP of its own. The last has a hostile name, and a fragment follows.
	const genomes, hostile = 120, "</text></svg><img/src=x>"
	root := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 8000)
	var records strings.Builder
	for i := 1; i < genomes; i++ {
		fmt.Fprintf(&records, ">Ward%d\n%s\n", i, oracle.ChangeAt(root, 200+60*i))
	}
	fmt.Fprintf(&records, ">%s\n%s\n>fragment\n%s\n", hostile, oracle.ChangeAt(root, 200), root[:1000])
	dir := runReport(t, writeFiles(t, map[string]string{"ref.fa": ">r\n" + root, "all.fa": records.String()}), "--per-sequence --reference ref.fa all.fa")
	page := openBrowser(t).MustPage().MustSetViewport(900, 1400, 1, false).MustWaitLoad()
	events, address := watch(page), "file://"+filepath.Join(dir, "report.html")
	load(page, address)

	// Sorting the table must not mislead the search.
	page.MustElementR(".searchable th button", "Compared").MustClick()
	box := page.MustElement("input")
	for _, c := range []struct{ typed, count, firstRow, marked string }{
		{"ward77", "1 of 121", "Ward77 1 100.0% Ward1 2", "Ward77"},
		{"WARD12", "1 of 121", "Ward12 1 100.0% Ward1 2", "Ward12"},
		{"<img", "1 of 121", hostile + " 1 100.0% Ward1 2", hostile},
		{"frag", "1 of 121", "fragment – 12.5% cannot be placed –", ""},
		{"nobody", "0 of 121", "", ""},
	} {
		box.MustSelectAllText().MustInput(c.typed)
		got := []string{texts(page, ".search output"), texts(page, ".search tr:first-child td:nth-child(-n+5)"), texts(page, "text.found")}
		harness.Equal(t, c.typed, got, []string{c.count, c.firstRow, c.marked})
		isInView := page.MustEval(`() => [...document.querySelectorAll("text.found")].every(tip => {
			const own = tip.getBoundingClientRect(), box = tip.closest(".tree").getBoundingClientRect();
			return own.top >= box.top && own.bottom <= box.bottom;
		})`).Bool()
		if !isInView {
			t.Errorf("the tree was not scrolled to %s", c.typed)
		}
	}
	box.MustSelectAllText().MustInput("ward1")
	harness.Equal(t, "the first of many", []string{texts(page, ".search tr:first-child td:first-child")}, []string{"Ward1"})
	harness.Equal(t, "requests and messages", events(), []string{address})
	expectToFitAPhone(t, page)
	harness.Must(t, proto.EmulationSetEmulatedMedia{Media: "print"}.Call(page))
	harness.Equal(t, "figures, boxes and genomes on paper", []int{count(page, "figure"), count(page, "input"), count(page, ".searchable tbody tr")}, []int{3, 0, genomes + 1})
}

func TestGenesSortByGravityInABrowser(t *testing.T) {
	t.Parallel()
	// Each gene is ATG, three times TGG, and TAA. In the query, a's second codon is TGT, b's is TGA, and c has TAG for a stop.
	rng, gene := rand.New(rand.NewPCG(1, 1)), "ATG"+strings.Repeat("TGG", 3)+"TAA"
	var ref, query, features string
	for i, changed := range []string{"ATGTGT" + gene[6:], "ATGTGA" + gene[6:], gene[:12] + "TAG"} {
		flank := oracle.Random(rng, "ACGT", 500)
		ref, query = ref+flank+gene, query+flank+changed
		features += fmt.Sprintf("r\t.\tCDS\t%d\t%d\t.\t+\t0\tgene=%c;product=<img src%%3Dx>\n", len(ref)-len(gene)+1, len(ref), 'a'+i)
	}
	end := oracle.Random(rng, "ACGT", 500)
	dir := writeFiles(t, map[string]string{"r.gff3": "##gff-version 3\n" + features + "##FASTA\n>r\n" + ref + end + "\n", "q.fa": ">q\n" + query + end})
	page := openBrowser(t).MustPage().MustWaitLoad()
	load(page, "file://"+filepath.Join(runReport(t, dir, "r.gff3 q.fa"), "report.html"))
	order := func() string { return texts(page, "tr:has([data-rank]) td:first-child") }
	got := []string{order()}
	for _, title := range []string{"^Gene", "Gravest", "Gravest"} {
		page.MustElementR("th button", title).MustClick()
		got = append(got, order())
	}
	harness.Equal(t, "genes", got, []string{"b a c", "a b c", "b a c", "c a b"})
	if page.MustHas("img") {
		t.Error("a product became an element")
	}
	expectToFitAPhone(t, page)
}
