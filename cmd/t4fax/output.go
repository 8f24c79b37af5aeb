package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/t4fax/t4fax/internal/safefile"
)

// A target is the name of an output.
type target struct {
	path   string // "-" for standard output
	chosen bool   // by t4fax, not by the user
}

func (t target) String() string {
	if t.path == "-" {
		return "standard output"
	}
	return displayName(t.path)
}

// isStream reports whether t is a pipe or a device, whose name cannot be numbered.
func (t target) isStream() bool {
	if t.path == "-" || t.chosen {
		return t.path == "-"
	}
	info, err := os.Stat(t.path)
	return err == nil && !info.Mode().IsRegular()
}

// outputs creates the files of one run, and keeps them from harming its inputs
// and each other.
type outputs struct {
	console         *console
	force           bool
	inputs, written fileSet
}

func newOutputs(c *console, inputs []string, force bool) *outputs {
	o := &outputs{console: c, force: force, inputs: fileSet{}, written: fileSet{}}
	for _, name := range inputs {
		if stdin, ok := c.in.(*os.File); name == "-" && ok {
			o.inputs.add(stdin.Stat())
		} else {
			o.inputs.add(os.Stat(name))
		}
	}
	return o
}

// A fileSet holds files by identity, so that links and other spellings of a name
// count as the same. The key only keeps the search short.
type fileSet map[[2]int64][]fs.FileInfo

func keyOf(info fs.FileInfo) [2]int64 { return [2]int64{info.Size(), info.ModTime().UnixNano()} }

func (set fileSet) add(info fs.FileInfo, err error) {
	if err == nil {
		set[keyOf(info)] = append(set[keyOf(info)], info)
	}
}

func (set fileSet) has(info fs.FileInfo) bool {
	return slices.ContainsFunc(set[keyOf(info)], func(other fs.FileInfo) bool { return os.SameFile(info, other) })
}

// An output is a file that is being written.
type output struct {
	writer io.Writer
	owner  *outputs
	to     target
	file   *safefile.File // nil for standard output
}

func (o *outputs) create(to target) (*output, error) {
	out := &output{owner: o, to: to}
	if to.path == "-" {
		// Hide Seek: standard output may be a file that is open for appending.
		out.writer = struct{ io.Writer }{o.console.out}
		return out, nil
	}
	err := o.check(to)
	if err == nil {
		out.file, err = safefile.Create(to.path)
	}
	if errors.Is(err, fs.ErrNotExist) && to.chosen { // -o DIR/ may be new
		if err = os.MkdirAll(filepath.Dir(to.path), 0o777); err == nil {
			out.file, err = safefile.Create(to.path)
		}
	}
	if err != nil {
		return nil, out.finish(err)
	}
	out.writer = out.file
	return out, nil
}

func (o *outputs) check(to target) error {
	switch info, err := os.Stat(to.path); {
	case err != nil || !info.Mode().IsRegular() && !to.chosen:
		return nil
	case o.inputs.has(info):
		return errors.New("this is an input, so it is not overwritten; give another name with -o")
	case o.written.has(info):
		return errors.New("another input has just been written to this name; convert them apart, with -o")
	case to.chosen && !o.force:
		return errors.New("the file exists; give --force to overwrite it, or another name with -o")
	}
	return nil
}

// finish keeps the file if writing it gave no error, and otherwise removes it.
func (out *output) finish(err error) error {
	if out.file != nil && err != nil {
		out.file.Abort()
	} else if out.file != nil {
		if err = out.file.Commit(); err == nil {
			out.owner.written.add(os.Stat(out.to.path))
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %s", out.to, plain(err))
	}
	return nil
}

func (o *outputs) writeFile(to target, data []byte) error {
	out, err := o.create(to)
	if err != nil {
		return err
	}
	_, err = out.writer.Write(data)
	return out.finish(err)
}
