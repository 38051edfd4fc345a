// Command sufseq compares genomes, and finds their repeats and k-mers.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/sufseq/sufseq/internal/cli"
)

func main() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// nohup asks for a hang-up to be ignored.
		if s != syscall.SIGHUP || !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	status := make(chan int)
	go func() { status <- cli.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }()
	select {
	case code := <-status:
		os.Exit(code)
	case s := <-signals:
		// The job is not waited for: it may be blocked on a pipe.
		cli.Abandon(os.Stderr)
		number, _ := s.(syscall.Signal)
		os.Exit(128 + int(number))
	}
}
