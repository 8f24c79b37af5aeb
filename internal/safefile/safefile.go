// Package safefile writes files that appear whole or not at all.
package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// pending holds the files that are being written, for AbortAll.
var pending = struct {
	sync.Mutex
	files map[*File]bool
}{files: map[*File]bool{}}

// A File is written under a temporary name, beside where it belongs.
type File struct {
	*os.File
	path string // "" for a device or a pipe, which is written directly
}

// Create starts a file that will replace path. It follows a symbolic link, and
// keeps the permissions of a file that exists.
func Create(path string) (*File, error) {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		return &File{File: f}, nil
	}
	mode := fs.FileMode(0o666)
	if exists {
		mode = old.Mode().Perm()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, err
		}
	}

	pending.Lock()
	defer pending.Unlock()
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".t4fax-%016x.tmp", rand.Uint64()))
	temp, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	if exists {
		_ = temp.Chmod(mode) // undoes the umask, where the file system has modes
	}
	f := &File{temp, path}
	pending.files[f] = true
	return f, nil
}

// Commit closes the file and gives it its name.
func (f *File) Commit() error {
	pending.Lock()
	defer pending.Unlock()
	delete(pending.files, f)
	err := f.Close()
	if f.path == "" {
		return err
	}
	if err == nil {
		err = os.Rename(f.Name(), f.path)
	}
	if err != nil {
		os.Remove(f.Name())
	}
	return err
}

// Abort closes and removes the file. After Commit it does nothing.
func (f *File) Abort() {
	pending.Lock()
	defer pending.Unlock()
	f.abort()
}

func (f *File) abort() {
	f.Close()
	if pending.files[f] {
		delete(pending.files, f)
		os.Remove(f.Name())
	}
}

// AbortAll removes the files that are being written, and blocks any further use
// of this package. It is for a process that is about to exit.
func AbortAll() {
	pending.Lock()
	for f := range pending.files {
		f.abort()
	}
}

// Cause strips the file's name from an error of package os: that name may be a
// temporary one, and the caller knows the right one.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
