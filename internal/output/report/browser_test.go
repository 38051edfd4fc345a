//go:build long && unix

package report_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// openBrowser starts the Chromium on PATH. Without one the test is skipped, except in CI.
func openBrowser(t *testing.T) *rod.Browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("chromium is not on PATH")
	}
	harness.Must(t, err)
	process := launcher.New().Bin(path).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update").Set("no-proxy-server").
		Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	address, err := process.Launch()
	harness.Must(t, err)
	t.Cleanup(func() {
		process.Kill()
		process.Cleanup()
	})
	// A wait that never ends then fails with its own line, and not as the whole package's timeout.
	const patience = 4 * time.Minute
	return rod.New().ControlURL(address).MustConnect().Timeout(patience)
}

// load opens an address, and waits for the browser's word that it has loaded. Rod's WaitLoad listens
// within the page instead, and so waits forever if scripts are off and the page is slow.
func load(page *rod.Page, address string) {
	awaitLoad := page.WaitEvent(&proto.PageLoadEventFired{})
	page.MustNavigate(address)
	awaitLoad()
}

// hostileName would run as a script, in an element or from within one, if it were not kept as text.
const hostileName = `<script>alert(1)<img src=x>&.fa`

// writeReport compares 6,000 random bases with a copy that has one SNP, and lacks two stretches of 100
// and of 1,000 bases near its end.
func writeReport(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	rng := rand.New(rand.NewPCG(1, 1))
	// The letters at the ends of each part keep the gaps from sliding.
	part := func(end string, bases int) string {
		return strings.Repeat(end, 10) + oracle.Random(rng, "ACGT", bases-20) + strings.Repeat(end, 10)
	}
	left, right, middle, last := part("A", 2000), part("A", 1999), part("A", 400), part("A", 500)
	const header = "></svg></script><script>alert(1)</script>\x01\n"
	reference := left + "C" + right + part("C", 100) + middle + part("C", 1000) + last
	harness.Must(t, os.WriteFile(filepath.Join(dir, hostileName), []byte(header+reference), 0o600))
	harness.Must(t, os.WriteFile(filepath.Join(dir, "query"), []byte(">q\n"+left+"G"+right+middle+last), 0o600))
	return runReport(t, dir, "*.fa query")
}

// runReport builds the program, since output must not import the command line.
func runReport(t *testing.T, dir, args string) (out string) {
	t.Helper()
	harness.Shell(t, "", "go build -o '"+dir+"' github.com/sufseq/sufseq")
	harness.Shell(t, dir, "./sufseq report -o out "+args)
	return filepath.Join(dir, "out")
}

func expectToFitAPhone(t *testing.T, page *rod.Page) {
	t.Helper()
	page.MustSetViewport(360, 700, 2, true)
	if width := page.MustEval(`() => document.documentElement.scrollWidth`).Int(); width > 360 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}
}

// texts returns those of the elements that are shown, between spaces.
func texts(page *rod.Page, selector string) string {
	return page.MustEval(`selector => [...document.querySelectorAll(selector)].filter(e => e.getClientRects().length).map(e => e.textContent).join(" ")`, selector).Str()
}

// watch returns a function that lists the page's requests and messages so far.
func watch(page *rod.Page) func() []string {
	var lock sync.Mutex
	var events []string
	note := func(event string) {
		lock.Lock()
		defer lock.Unlock()
		events = append(events, event)
	}
	go page.EachEvent(
		func(e *proto.NetworkRequestWillBeSent) { note(e.Request.URL) },
		func(e *proto.LogEntryAdded) { note(e.Entry.Text) },
		func(e *proto.RuntimeExceptionThrown) { note(e.ExceptionDetails.Text) },
		func(*proto.RuntimeConsoleAPICalled) { note("a console message") },
	)()
	return func() []string {
		lock.Lock()
		defer lock.Unlock()
		return slices.DeleteFunc(slices.Clone(events), func(event string) bool { return strings.HasPrefix(event, "data:") })
	}
}

func count(page *rod.Page, selector string) int {
	return page.MustEval(`selector => [...document.querySelectorAll(selector)].filter(e => e.getClientRects().length).length`, selector).Int()
}

func TestReportInABrowser(t *testing.T) {
	t.Parallel()
	dir := writeReport(t)
	page := openBrowser(t).MustPage().MustSetViewport(900, 1400, 1, false).MustWaitLoad()
	events, address := watch(page), "file://"+filepath.Join(dir, "report.html")
	load(page, address)

	// The page's own are the dot plot's data and the script.
	if n := page.MustEval(`() => document.querySelectorAll("script, img").length`).Int(); n != 2 || !strings.Contains(page.MustElement("h1").MustText(), hostileName) {
		t.Errorf("there are %d scripts and images, or the name is not in the title", n)
	}
	t.Run("dot plot", func(t *testing.T) { pointZoomAndPan(t, page) })
	t.Run("table", func(t *testing.T) { sortByLength(t, page) })
	harness.Equal(t, "requests and messages", events(), []string{address})

	figures := count(page, "figure")
	expectToFitAPhone(t, page)
	harness.Must(t, proto.EmulationSetEmulatedMedia{Media: "print"}.Call(page))
	harness.Equal(t, "SVGs and canvases on paper", []int{count(page, "figure svg"), count(page, "canvas")}, []int{figures, 0})
	harness.Must(t, proto.EmulationSetEmulatedMedia{Media: "screen"}.Call(page))
	harness.Must(t, proto.EmulationSetScriptExecutionDisabled{Value: true}.Call(page))
	load(page, address)
	harness.Must(t, proto.EmulationSetScriptExecutionDisabled{}.Call(page))
	harness.Equal(t, "the same without scripts", []int{count(page, "figure svg"), count(page, "canvas")}, []int{figures, 0})

	load(page, "file://"+filepath.Join(dir, "alignment_plot.svg"))
	if page.MustHas("parsererror, script") || count(page, "text") == 0 {
		t.Error("the dot plot is no well-formed SVG file")
	}
}

func pointZoomAndPan(t *testing.T, page *rod.Page) {
	// These are the margins of the plot, and the lengths of the genomes.
	const left, right, top, bottom, reference, query = 42, 18, 18, 42, 6000, 4900
	// A browser hands the mouse's events over with its frames.
	awaitFrame := func() { harness.Must(t, errors.Join(page.WaitRepaint(), page.WaitRepaint())) }
	awaitFrame()
	box := page.MustElement("canvas").MustShape().Box()
	// moveTo points so many pixels below the middle of the first alignment.
	moveTo := func(further float64) {
		const x, y = 2000.0, 2000.0
		page.Mouse.MustMoveTo(box.X+left+x/reference*(box.Width-left-right), box.Y+box.Height-bottom-y/query*(box.Height-top-bottom)+further)
		awaitFrame()
	}
	expectTip := func(when, want string) {
		t.Helper()
		if got := page.MustEval(`() => document.querySelector("output").textContent`).Str(); got != want {
			t.Errorf("%s: got %q, want %q", when, got, want)
		}
	}
	const first = hostileName + ": </svg></script><script>alert(1)</script> 0–4,000\nquery: q 0–4,000\n99.97% identity, same strand"
	moveTo(0)
	expectTip("on the first alignment", first)
	moveTo(60)
	expectTip("below it", "")
	page.Mouse.MustDown("left")
	moveTo(0)
	page.Mouse.MustUp("left")
	moveTo(5)
	expectTip("when a drag had nowhere to go", first)

	// Zooming in at 5 pixels from the line puts it out of reach, and dragging brings it back.
	page.Mouse.MustScroll(0, -400)
	page.MustElement("canvas.zoomed")
	moveTo(6)
	expectTip("after zooming", "")
	page.Mouse.MustDown("left")
	moveTo(106)
	page.Mouse.MustUp("left")
	moveTo(85)
	expectTip("after panning", first)
	page.MustElementR("button", "Reset").MustClick()
	moveTo(0)
	expectTip("after a reset", first)
}

func sortByLength(t *testing.T, page *rod.Page) {
	lengths := func() string {
		return page.MustEval(`() => [...document.querySelector("tbody").rows].map(row => row.cells[2].textContent).join(" ")`).Str()
	}
	got := []string{lengths()}
	for range 2 {
		page.MustElementR("th button", "Length").MustClick()
		got = append(got, lengths())
	}
	harness.Equal(t, "lengths of the deletions", got, []string{"1,000 100", "100 1,000", "1,000 100"})
}
