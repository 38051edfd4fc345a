//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/sufseq/sufseq/internal/testkit/harness"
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
	return rod.New().ControlURL(address).MustConnect()
}

func TestReportInABrowser(t *testing.T) {
	browser, dir := openBrowser(t), t.TempDir()
	const name = `<script>alert(1)<img src=x>&.fa`
	output(t, "", "(echo '></svg><script>alert(1)</script>\x01'; gzip -dc testdata/G27.fa.gz | sed -n 2,900p) >'"+filepath.Join(dir, name)+"'")
	output(t, dir, "sufseq report *.fa *.fa -o out")

	page := browser.MustPage()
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
	address := "file://" + filepath.Join(dir, "out", "report.html")
	page.MustNavigate(address).MustWaitLoad()

	count := func(filter string) int { return page.MustEval("() => " + filter + ".length").Int() }
	// The spectrum, the unique share, two densities and the dot plot.
	if n := count(`[...document.querySelectorAll("figure svg")].filter(s => s.getBoundingClientRect().height > 100 && s.querySelector("path"))`); n != 5 {
		t.Errorf("got %d figures, want 5", n)
	}
	if n := count(`document.querySelectorAll("script, img")`); n != 0 || !strings.Contains(page.MustElement("h1").MustText(), name) {
		t.Errorf("the names made %d elements, or are not in the title", n)
	}
	lock.Lock()
	harness.Equal(t, "requests and messages", slices.DeleteFunc(events, func(event string) bool { return event == "data:," }), []string{address})
	lock.Unlock()

	page.MustNavigate("file://" + filepath.Join(dir, "out", "dot_plot.svg")).MustWaitLoad()
	if count(`document.querySelectorAll("parsererror, script")`) != 0 || count(`document.querySelectorAll("text")`) == 0 {
		t.Error("the dot plot is no well-formed SVG file")
	}
}
