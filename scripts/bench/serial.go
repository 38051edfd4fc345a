package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/trace"
	"strconv"

	"github.com/sufseq/sufseq/internal/cli"
)

func idlenessTable() (string, error) {
	text := "| Job | 2 threads: one is ready | 32 threads: one is ready | 32 threads: not all are |\n|---|---|---|---|\n"
	for _, job := range []string{"stats --strand forward chrX.fa", "repeats chrX.fa", "kmers chrX.fa", "diff chrX.fa chrX-changed.fa"} {
		onTwo, twoErr := shell("bench idleness 2 " + job + " | cut -d' ' -f1")
		onMany, manyErr := shell("bench idleness 32 " + job)
		if err := errors.Join(twoErr, manyErr); err != nil {
			return "", err
		}
		text += fmt.Sprintf("| `%s` | %s | %s |\n", job, onTwo, onMany)
	}
	return text, nil
}

// traceIdleness takes a number of threads and a sufseq command. It runs that under Go's tracer, and prints
// the shares of its work that were done while one goroutine was ready, and while fewer than the threads were.
// A goroutine is ready whether or not a core is free, so there may be more threads than cores.
func traceIdleness(args []string) error {
	const file = "idleness.trace"
	threads := number(args[0])
	runtime.GOMAXPROCS(threads)
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { _ = nowhere.Close() }() // It keeps nothing.
	var recorded bytes.Buffer
	if err := trace.Start(&recorded); err != nil {
		return err
	}
	status := cli.Run(context.Background(), append(args[1:], "-t", args[0]), os.Stdin, nowhere, os.Stderr)
	trace.Stop()
	if status != 0 {
		return errors.New("the command failed")
	}
	if err := os.WriteFile(file, recorded.Bytes(), 0o600); err != nil {
		return err
	}
	events, err := exec.CommandContext(context.Background(), "go", "tool", "trace", "-d=parsed", file).Output()
	if err != nil {
		return err
	}
	var all, alone, short float64
	for ready, nanoseconds := range timeByReady(events) {
		work := float64(nanoseconds * min(max(ready, 1), runtime.NumCPU()))
		all += work
		if ready <= 1 {
			alone += work
		}
		if ready < threads {
			short += work
		}
	}
	fmt.Printf("%.1f%% | %.1f%%\n", 100*alone/all, 100*short/all)
	return nil
}

var transition = regexp.MustCompile(`StateTransition Time=(\d+) GoID=(\d+) \w+->(\w+)`)

// timeByReady returns for how long each number of goroutines was ready.
func timeByReady(events []byte) map[int]int {
	nanoseconds, ready, last := map[int]int{}, map[string]bool{}, 0
	for lines := bufio.NewScanner(bytes.NewReader(events)); lines.Scan(); {
		fields := transition.FindStringSubmatch(lines.Text())
		if fields == nil {
			continue
		}
		now, _ := strconv.Atoi(fields[1]) // The pattern admits only digits.
		if last > 0 {
			nanoseconds[len(ready)] += now - last
		}
		last = now
		if goroutine, state := fields[2], fields[3]; state == "Waiting" || state == "NotExist" {
			delete(ready, goroutine)
		} else {
			ready[goroutine] = true
		}
	}
	return nanoseconds
}
