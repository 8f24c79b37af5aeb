// Package safefile writes files that appear whole or not at all, and leave
// nothing behind if the process is interrupted.
package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A File has no name, or a temporary one, until it is committed.
type File struct {
	*os.File
	path string // "" for a device or a pipe, which is written directly
	temp string // "" while it has no name
}

// Create starts a file that will replace path. It follows a symbolic link, and
// keeps the permissions of a file that exists.
func Create(path string) (*File, error) { return create(path, createUnnamed) }

func create(path string, unnamed func(dir string, mode fs.FileMode) *os.File) (*File, error) {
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
	dir, _ := filepath.Split(path)
	f := &File{File: unnamed(dir+".", mode), path: path}
	if f.File == nil {
		if err := f.createNamed(mode); err != nil {
			return nil, err
		}
	}
	if exists {
		_ = f.Chmod(mode) // undoes the umask, where the file system has modes
	}
	return f, nil
}

// Commit closes the file and gives it its name.
func (f *File) Commit() error {
	defer f.Abort()
	if f.path == "" {
		return f.Close()
	}
	if f.temp == "" {
		// A link cannot replace a file, so that takes a temporary name after all.
		if err := link(f.File, f.path); err == nil {
			return f.Close()
		} else if !errors.Is(err, fs.ErrExist) {
			return err
		}
		f.temp = tempName(f.path)
		if err := link(f.File, f.temp); err != nil {
			return err
		}
	}
	if err := f.Close(); err != nil {
		return err
	}
	return os.Rename(f.temp, f.path)
}

// Abort closes and removes the file. After Commit it does nothing.
func (f *File) Abort() {
	if f.Close(); f.temp != "" {
		f.removeNamed()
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
