package main

import (
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/t4fax/t4fax/internal/safefile"
)

// watching is done once an interrupt would remove temporary files. No file is
// created before that.
var watching sync.WaitGroup

// watchSignals sets that up while the first input is read: it starts two threads,
// which takes as long as decoding a page.
func watchSignals() {
	watching.Add(1)
	go func() {
		signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error like any other
		signals := make(chan os.Signal, 1)
		for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
			if !signal.Ignored(s) { // as under nohup
				signal.Notify(signals, s)
			}
		}
		watching.Done()
		s := <-signals
		safefile.AbortAll()
		os.Exit(128 + int(s.(syscall.Signal)))
	}()
}
