package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/internal/ordered"
	"github.com/t4fax/t4fax/internal/sniff"
	"github.com/t4fax/t4fax/t4"
)

// A batch takes the pages of many inputs through some work, in parallel, and
// hands the results on in order. It reports what fails, and goes on.
type batch[T any] struct {
	// work runs on any goroutine.
	work func(f *inputFile, number int, p *document.Page) (T, error)
	// take gets each result. After an error, the rest of that input is passed over.
	take func(f *inputFile, number int, result T) error
	// lost and done, if set, are told of a page that failed and of an input's end.
	lost func(f *inputFile)
	done func(f *inputFile) error
}

// mostJobs keeps the open files within what any system allows.
const mostJobs = 64

// A fatalError from take ends the whole batch.
type fatalError struct{ error }

// An inputFile is one argument of the command.
type inputFile struct {
	name   string
	hinted bool // flags say what a raw stream holds
	*document.Input
	first document.Loader
	err   error // from opening it

	failed, skipRest bool
}

// label names a page in a message.
func (f *inputFile) label(number int) string {
	return fmt.Sprintf("%s: page %d", displayName(f.name), number)
}

// A step is a page to work on or, without a number, the end of an input.
type step[T any] struct {
	file   *inputFile
	number int
	load   document.Loader

	result   T
	warnings []string
	err      error
}

func (b batch[T]) run(c *console, s *settings, names []string) error {
	if err := checkInputs(c, names); err != nil {
		return err
	}
	jobs := min(cmp.Or(s.jobs, runtime.GOMAXPROCS(0)), mostJobs)
	// The first page of a raw stream is decoded on opening, so files are opened
	// in parallel too.
	files := ordered.Map(slices.Values(names), jobs, func(name string) *inputFile {
		f := &inputFile{name: name, hinted: s.read != t4.Options{Strict: s.read.Strict, Limits: s.read.Limits}}
		if f.Input, f.err = document.Open(name, c.in, s.read); f.err == nil {
			f.first, _ = f.Next()
		}
		return f
	})
	// Twice as many steps are in hand as are worked on, because some are only
	// the end of a file and some wait to be written.
	working := make(chan struct{}, jobs)
	steps := ordered.Map(stepsOf[T](files, s), 2*jobs, func(st step[T]) step[T] {
		if st.load != nil {
			working <- struct{}{}
			defer func() { <-working }()
			st.result, st.warnings, st.err = b.process(s, st)
			st.load = nil // and with it the page
		}
		return st
	})

	progress := c.startProgress(len(names))
	defer progress.finish()
	for st := range steps {
		f := st.file
		err := b.deliver(c, st)
		if _, fatal := errors.AsType[fatalError](err); fatal {
			return err
		} else if err != nil {
			c.say("%v", err)
			f.failed, f.skipRest = true, true
		}
		progress.advance(st.number == 0, f.failed)
	}
	if progress.failed > 0 {
		return errReported
	}
	return nil
}

func checkInputs(c *console, names []string) error {
	switch i := slices.Index(names, "-"); {
	case len(names) == 0:
		return usagef("name a FILE, or - for standard input")
	case i >= 0 && slices.Contains(names[i+1:], "-"):
		return usagef("standard input can be read only once")
	case i >= 0 && c.isTerminal(c.in):
		return usagef("standard input is a terminal; pipe a file into it")
	}
	return nil
}

// stepsOf yields the chosen pages of each input, and then its end.
func stepsOf[T any](files iter.Seq[*inputFile], s *settings) iter.Seq[step[T]] {
	return func(yield func(step[T]) bool) {
		for f := range files {
			end := step[T]{file: f, err: f.err}
			count, load, more := 0, f.first, f.first != nil
			f.first = nil
			var skipped document.Loader
			for more {
				if count, skipped = count+1, load; s.pages.has(count) {
					if skipped = nil; !yield(step[T]{file: f, number: count, load: load}) {
						return
					}
				}
				if more = s.pages.reaches(count + 1); more {
					load, more = f.Next()
				}
			}
			if f.err == nil {
				end.warnings, end.err = checkEnd(f, s, count, skipped)
			}
			if !yield(end) {
				return
			}
		}
	}
}

// checkEnd looks back on an input that gave count pages. skipped is the last of
// them, if that was not chosen.
func checkEnd(f *inputFile, s *settings, count int, skipped document.Loader) (warnings []string, err error) {
	if f.hinted && f.Kind != sniff.Unknown {
		warnings = append(warnings, fmt.Sprintf("--coding, --width, --height and --bit-order are for raw streams; this is %s", f.Kind))
	}
	var loss error
	if n := f.Ignored(); n > 64 { // a modem's few bytes of noise are not worth a word
		loss = fmt.Errorf("%d bytes belong to no page and were passed over", n)
	} else if broken := f.Broken(); broken != nil && s.pages.reaches(count+1) {
		loss = fmt.Errorf("any pages after page %d are lost: %s", count, plain(broken))
	}
	if loss != nil && s.read.Strict {
		return warnings, loss
	} else if loss != nil {
		warnings = append(warnings, loss.Error())
	}
	if want := s.pages.highestNamed(); want > count {
		if skipped != nil {
			if _, err := skipped(); err != nil {
				return warnings, err // the better reason
			}
		}
		return warnings, fmt.Errorf("there is no page %d; the last is page %d", want, count)
	}
	return warnings, nil
}

func (b batch[T]) process(s *settings, st step[T]) (result T, warnings []string, err error) {
	p, err := st.load()
	if err != nil {
		return result, nil, err
	}
	if s.resolution.Known() {
		if st.file.Kind == sniff.Unknown || !p.Resolution.Known() {
			p.Resolution = s.resolution
		} else if p.Resolution != s.resolution {
			warnings = append(warnings, "--resolution does not apply: the page gives its own, "+formatResolution(p.Resolution))
		}
	}
	if m := p.Fax(); m != nil {
		warnings = append(warnings, pageWarnings(m)...)
	}
	result, err = b.work(st.file, st.number, p)
	return result, warnings, err
}

// deliver reports on a step and hands it on.
func (b batch[T]) deliver(c *console, st step[T]) error {
	f := st.file
	if st.number == 0 && f.Input != nil {
		f.Close()
	}
	if f.skipRest && st.number > 0 {
		return nil
	}
	// What stops the first page is mostly a fault of the whole file.
	label := displayName(f.name)
	_, inRow := errors.AsType[*t4.RowError](st.err)
	if st.number > 1 || st.number == 1 && (st.err == nil || inRow || f.Kind == sniff.TIFF) {
		label = f.label(st.number)
	}
	for _, warning := range st.warnings {
		c.say("%s: %s", label, warning)
	}
	if st.err != nil {
		c.say("%s: %s", label, explain(st.err, f))
		if f.failed = true; b.lost != nil {
			b.lost(f)
		}
	}
	switch {
	case st.number == 0 && b.done != nil:
		return b.done(f)
	case st.number == 0 || st.err != nil:
		return nil
	}
	return b.take(f, st.number, st.result)
}
