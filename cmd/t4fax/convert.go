package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4"
)

// A pageMaker is what tells encode from decode. note is for the user.
type pageMaker func(*document.Page) (m *t4.Image, note string, err error)

// A madePage is ready for a sink: whole as a file, or as an image to add to one.
type madePage struct {
	file  []byte
	image *t4.Image
	note  string
}

// convert makes a page of each page of the inputs, and writes them.
func convert(c *console, s *settings, inputs []string, defaultFormat document.Format, makePage pageMaker) error {
	joined := s.output != "" && !isDirectory(s.output)
	if err := s.chooseFormat(c, inputs, joined, defaultFormat); err != nil {
		return err
	}
	files := newOutputs(c, inputs, s.force)
	var out sink
	sinkFor := func(f *inputFile) sink {
		if out == nil && joined {
			out = newSink(files, s, target{path: s.output})
		} else if out == nil {
			out = newSink(files, s, target{path: outputName(f.name, s.output, s.write.Format), chosen: true})
		}
		return out
	}
	pages := 0 // of all inputs, lost ones too
	err := batch[madePage]{
		work: func(_ *inputFile, _ int, p *document.Page) (made madePage, err error) {
			if made.image, made.note, err = makePage(p); err == nil && s.write.Format.OnePage() {
				made.file, err = s.write.Encode(made.image)
				made.image = nil
			}
			return made, err
		},
		take: func(f *inputFile, number int, made madePage) error {
			if made.note != "" {
				c.note("%s: %s", f.label(number), made.note)
			}
			if pages++; joined && len(inputs) > 1 {
				number = pages
			}
			err := sinkFor(f).add(number, made)
			if err != nil && joined {
				return fatalError{err}
			}
			return err
		},
		lost: func(f *inputFile) {
			pages++
			sinkFor(f).lose()
		},
		done: func(*inputFile) error {
			if joined || out == nil {
				return nil
			}
			defer func() { out = nil }()
			return out.close()
		},
	}.run(c, s, inputs)
	if out != nil {
		return cmp.Or(out.close(), err)
	}
	return err
}

// chooseFormat settles s.write.Format, and checks the flags against it.
func (s *settings) chooseFormat(c *console, inputs []string, joined bool, fallback document.Format) error {
	if s.write.Format == "" && joined {
		s.write.Format = document.FormatOf(s.output)
		if extension := filepath.Ext(s.output); s.write.Format == "" && !numbered(extension) {
			return usagef("t4fax does not write %s; use g3, g4, tif, pdf, mhc, png or pbm as the extension, or give --format", displayName(extension))
		}
	}
	s.write.Format = cmp.Or(s.write.Format, fallback)
	if err := s.write.Check(); err != nil {
		return usageError{errors.New(plain(err))}
	}
	if s.output == "-" && c.isTerminal(c.out) {
		return usagef("%s is binary, and standard output is a terminal; redirect it, or give -o FILE", s.write.Format)
	}
	for _, name := range inputs {
		if name == "-" && !joined {
			return usagef("standard input has no name for the output to take; give -o FILE or -o -")
		}
	}
	return nil
}

func isDirectory(path string) bool {
	if os.IsPathSeparator(path[len(path)-1]) {
		return true
	}
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.IsDir()
}

// numbered reports whether an extension is missing or just a number, as in the
// pages that mgetty and efax store.
func numbered(extension string) bool { return strings.Trim(extension, ".0123456789") == "" }

// outputName names the output of an input: in dir, or else beside the input.
func outputName(input, dir string, format document.Format) string {
	inputDir, name := filepath.Split(input)
	if extension := filepath.Ext(name); !numbered(extension) && extension != name {
		name = strings.TrimSuffix(name, extension)
	}
	if dir != "" && !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator)
	}
	// Not filepath.Join, which would resolve ".." without regard to links.
	return cmp.Or(dir, inputDir) + name + "." + string(format)
}
