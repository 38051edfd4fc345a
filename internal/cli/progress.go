package cli

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/sufseq/sufseq/internal/job/progress"
)

const (
	eraseLine = "\r\x1b[K"
	// redrawEvery is also how long a step must last to be shown at all.
	redrawEvery = 200 * time.Millisecond
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// progressBars draws the steps of a job on a terminal. A nil *progressBars draws
// nothing. A bar that cannot be drawn harms no result, so errors are dropped.
type progressBars struct {
	out io.Writer
	// sharesScreen says that results go to a terminal too.
	sharesScreen bool

	lock          sync.Mutex
	drawn, hidden bool
}

// bar counts in an atomic, so that workers never wait for the terminal.
type bar struct {
	done     atomic.Int64
	finished chan struct{}
	erased   sync.WaitGroup
}

func (b *bar) Add(done int) { b.done.Add(int64(done)) }

func (b *bar) Finish() {
	close(b.finished)
	b.erased.Wait()
}

func (p *progressBars) start(label string, total int) progress.Task {
	b := &bar{finished: make(chan struct{})}
	b.erased.Go(func() {
		limit := int64(total)
		if total == 0 {
			limit = -1 // The library then draws a spinner.
		}
		shown := progressbar.NewOptions64(limit, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(label),
			progressbar.OptionSetWidth(20), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetPredictTime(true))
		ticker := time.NewTicker(redrawEvery)
		defer ticker.Stop()
		for {
			select {
			case <-b.finished:
				p.interrupt(func() {})
				return
			case <-ticker.C:
				p.lock.Lock()
				if !p.hidden {
					_, p.drawn = shown.Set64(b.done.Load()), true
				}
				p.lock.Unlock()
			}
		}
	})
	return b
}

// interrupt erases the bar, and runs write before another is drawn.
func (p *progressBars) interrupt(write func()) {
	if p != nil {
		p.lock.Lock()
		defer p.lock.Unlock()
		if p.drawn {
			_, _ = io.WriteString(p.out, eraseLine)
			p.drawn = false
		}
	}
	write()
}

// makeWay stops the bars once results appear on the same screen.
func (p *progressBars) makeWay() {
	if p != nil && p.sharesScreen {
		p.interrupt(func() { p.hidden = true })
	}
}
