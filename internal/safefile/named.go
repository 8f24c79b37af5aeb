package safefile

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
)

// Where a file cannot be without a name, it has a temporary one, and a signal
// that would end the process removes it first.
var named struct {
	sync.Mutex
	files map[*File]bool // nil until signals are watched
}

func tempName(path string) string {
	dir, _ := filepath.Split(path)
	return fmt.Sprintf("%s.t4fax-%016x.tmp", dir, rand.Uint64())
}

func (f *File) createNamed(mode fs.FileMode) (err error) {
	named.Lock()
	defer named.Unlock()
	if named.files == nil {
		named.files = map[*File]bool{}
		watchSignals()
	}
	f.temp = tempName(f.path)
	if f.File, err = os.OpenFile(f.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err == nil {
		named.files[f] = true
	}
	return err
}

func (f *File) removeNamed() {
	named.Lock()
	defer named.Unlock()
	os.Remove(f.temp)
	delete(named.files, f)
}

func watchSignals() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE} {
		if !signal.Ignored(s) { // as SIGHUP is under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		named.Lock() // for good, so that no new file is made
		for f := range named.files {
			f.Close()
			os.Remove(f.temp)
		}
		os.Exit(128 + int(s.(syscall.Signal)))
	}()
}
