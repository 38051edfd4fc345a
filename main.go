// Command sufseq compares genomes, and finds their repeats and k-mers.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/sufseq/sufseq/internal/cli"
)

func main() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// nohup, and a shell's background jobs, ask for a signal to be ignored.
		if !signal.Ignored(s) {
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
		dieOf(s)
	}
}

// dieOf ends the process by a signal, so that a shell stops its loop. Windows has only the status.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // Another thread may be the one to receive it.
	}
	number, _ := s.(syscall.Signal)
	os.Exit(128 + int(number))
}
