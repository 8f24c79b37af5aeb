package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/t4fax/t4fax/internal/document"
)

// A sink takes the pages that belong under one output name.
type sink interface {
	// add takes a page. After an error the sink writes no more.
	add(number int, page madePage) error
	// lose notes that a page failed.
	lose()
	close() error
}

func newSink(files *outputs, s *settings, to target) sink {
	switch {
	case s.write.Format.Raw() && to.isStream():
		return &documentSink{files: files, to: to}
	case s.write.Format.OnePage():
		return &pageSink{files: files, to: to}
	}
	return &documentSink{files: files, to: to, format: s.write, strict: s.read.Strict}
}

// A pageSink writes a file for each page: NAME.png if there is one page, and else
// NAME-1.png, NAME-2.png. So it holds the first until it knows.
type pageSink struct {
	files *outputs
	to    target

	pages      int
	held       []byte
	heldNumber int
}

func (k *pageSink) add(number int, page madePage) error {
	if k.pages++; k.pages == 1 {
		k.held, k.heldNumber = page.file, number
		return nil
	}
	if k.to.isStream() {
		k.held = nil
		return errors.New("a PNG holds one page, and there are more; choose one with --pages, or give --format pbm or tif")
	}
	if err := k.close(); err != nil {
		return err
	}
	return k.files.writeFile(k.name(number), page.file)
}

func (k *pageSink) lose() {
	if !k.to.isStream() {
		k.pages++
	}
}

func (k *pageSink) close() error {
	file := k.held
	if k.held = nil; file == nil {
		return nil
	}
	return k.files.writeFile(k.name(k.heldNumber), file)
}

func (k *pageSink) name(number int) target {
	if k.pages == 1 {
		return k.to
	}
	extension := filepath.Ext(k.to.path)
	return target{fmt.Sprintf("%s-%d%s", strings.TrimSuffix(k.to.path, extension), number, extension), true}
}

// A documentSink writes all pages to one file, which it creates at the first.
type documentSink struct {
	files  *outputs
	to     target
	format document.Output
	strict bool // a lost page loses the file

	file   *output
	writer document.Writer // nil for raw streams, whose pages just follow each other
	lost   int
}

func (k *documentSink) add(_ int, page madePage) (err error) {
	if k.file == nil {
		if k.file, err = k.files.create(k.to); err != nil {
			return err
		}
		if page.image != nil {
			k.writer, err = k.format.NewWriter(k.file.writer)
		}
	}
	if err == nil && k.writer != nil {
		err = k.writer.WritePage(page.image)
	} else if err == nil {
		_, err = k.file.writer.Write(page.file)
	}
	if err != nil {
		err, k.file = k.file.finish(err), nil
	}
	return err
}

func (k *documentSink) lose() { k.lost++ }

func (k *documentSink) close() (err error) {
	if k.file == nil {
		return nil
	}
	if k.lost > 0 && k.strict {
		err = errors.New("not written, because --strict allows no missing page")
	} else if k.writer != nil {
		err = k.writer.Close()
	}
	if err = k.file.finish(err); err == nil && k.lost > 0 {
		k.files.console.say("%s: written without the pages that failed", k.to)
	}
	return err
}
