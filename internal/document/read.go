// Package document chooses the reader or writer for a file, so that the command
// sees every format as a sequence of pages.
package document

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/t4fax/t4fax/internal/pnm"
	"github.com/t4fax/t4fax/internal/sniff"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
	"github.com/t4fax/t4fax/t4/scan"
	"github.com/t4fax/t4fax/t4/tiff"
)

// Reasons to refuse an input.
var (
	ErrEmpty     = errors.New("the file is empty")
	ErrDirectory = errors.New("this is a directory; name the files in it")
	ErrUnknown   = errors.New("not a fax, nor a picture in a format that t4fax reads")
)

// A Page is a page as its file holds it.
type Page struct {
	scan.Picture
	// Coding is "MH", "MR", "MMR", "custom" or "adaptive", or "" for a picture.
	Coding string
}

// Fax returns the page if it is bilevel, and else nil.
func (p *Page) Fax() *t4.Image {
	m, _ := p.Image.(*t4.Image)
	return m
}

// A Loader decodes a page. It may be called on any goroutine, until the Input is
// closed.
type Loader func() (*Page, error)

// An Input is an open file of any format.
type Input struct {
	Kind sniff.Kind // Unknown for a raw fax stream

	data *io.SectionReader
	file *os.File
	next func() (Loader, bool)
	raw  *t4.Reader
	tiff *tiff.Reader
}

// Open opens the named file, or reads stdin if the name is "-". The options apply
// to raw streams; other formats take only Strict and Limits.
func Open(name string, stdin io.Reader, o t4.Options) (*Input, error) {
	in := new(Input)
	err := in.open(name, stdin)
	if err == nil {
		err = in.chooseReader(name, o)
	}
	if err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

func (in *Input) open(name string, stream io.Reader) error {
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		in.file, stream = file, file
		switch info, err := file.Stat(); {
		case err != nil:
			return err
		case info.IsDir():
			return ErrDirectory
		case info.Mode().IsRegular() && info.Size() > 0:
			in.data = io.NewSectionReader(file, 0, info.Size())
			return nil
		}
	}
	// TIFF needs to seek, so a pipe is read whole.
	data, err := io.ReadAll(stream)
	in.data = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	return err
}

func (in *Input) chooseReader(name string, o t4.Options) (err error) {
	head := make([]byte, min(sniff.HeadLen, in.data.Size()))
	if len(head) == 0 {
		return ErrEmpty
	} else if n, err := in.data.ReadAt(head, 0); n < len(head) {
		return err
	}
	switch in.Kind = sniff.Detect(head); in.Kind {
	case sniff.Unknown:
		in.raw = t4.NewReader(in.data, &o)
		in.next = inTurn(func() (*Page, error) { return readRaw(in.raw, name) })
	case sniff.MHC:
		file := custom.NewReader(in.data, &custom.ReadOptions{Limits: o.Limits})
		in.next = inTurn(func() (*Page, error) {
			m, err := file.ReadPage()
			return faxPage(m, file.Method().String(), err)
		})
	case sniff.PNM:
		file := pnm.NewReader(in.data, in.data.Size(), o.Limits)
		in.next = inTurn(func() (*Page, error) {
			m, err := file.Next()
			return &Page{Picture: scan.Picture{Image: m}}, err
		})
	case sniff.TIFF:
		if in.tiff, err = tiff.NewReader(in.data, in.data.Size(), &tiff.ReadOptions{Strict: o.Strict, Limits: o.Limits}); err != nil {
			return err
		}
		in.next = onDemand(in.tiff.Len(), func(i int) (*scan.Picture, error) { return scan.FromTIFF(in.tiff, i) })
	case sniff.PNG, sniff.JPEG, sniff.GIF, sniff.BMP, sniff.WebP:
		in.next = onDemand(1, func(int) (*scan.Picture, error) { return scan.Decode(in.data, o.Limits) })
	default:
		return &sniff.UnsupportedError{Kind: in.Kind}
	}
	return nil
}

// Next returns the Loader of the next page, or false after the last.
func (in *Input) Next() (Loader, bool) { return in.next() }

// Size returns the size of the file in bytes.
func (in *Input) Size() int64 { return in.data.Size() }

// Ignored returns how many bytes of a raw stream, so far, belong to no page.
func (in *Input) Ignored() int64 {
	if in.raw == nil {
		return 0
	}
	return in.raw.Ignored()
}

// Broken returns why pages may be missing at the end of a TIFF, or nil.
func (in *Input) Broken() error {
	if in.tiff == nil {
		return nil
	}
	return in.tiff.Broken()
}

// Close releases the file.
func (in *Input) Close() {
	if in.file != nil {
		in.file.Close()
	}
}

// inTurn serves a format in which a page is found by decoding the one before.
// Its reader repeats the error that ends the file.
func inTurn(read func() (*Page, error)) func() (Loader, bool) {
	var last error
	return func() (Loader, bool) {
		page, err := read()
		if err == io.EOF || err != nil && err == last {
			return nil, false
		}
		last = err
		return func() (*Page, error) { return page, err }, true
	}
}

// onDemand serves a format whose pages can be decoded in any order.
func onDemand(pages int, read func(i int) (*scan.Picture, error)) func() (Loader, bool) {
	next := 0
	return func() (Loader, bool) {
		i := next
		next++
		return func() (*Page, error) {
			picture, err := read(i)
			if err != nil {
				return nil, err
			}
			page := &Page{Picture: *picture}
			if m := page.Fax(); m != nil && m.Format.Coding != 0 {
				page.Coding = m.Format.Coding.String()
			}
			return page, nil
		}, i < pages
	}
}

func faxPage(m *t4.Image, coding string, err error) (*Page, error) {
	if err != nil {
		return nil, err
	}
	return &Page{scan.Picture{Image: m, Resolution: m.Resolution}, coding}, nil
}

func readRaw(r *t4.Reader, name string) (*Page, error) {
	m, err := r.ReadPage()
	if err == t4.ErrNotFax {
		return nil, ErrUnknown
	} else if err != nil {
		return nil, err
	}
	if !m.Resolution.Known() {
		m.Resolution = mgettyResolution(filepath.Base(name))
	}
	return faxPage(m, m.Format.Coding.String(), nil)
}

// mgettyResolution reads the resolution from the name that mgetty gives a page it
// has received: fn for standard or ff for fine, the time in hexadecimal, the
// line and the caller, and the page's number as the extension.
func mgettyResolution(name string) t4.Resolution {
	const timeDigits = 7
	_, page, _ := strings.Cut(strings.TrimSuffix(name, ".g3"), ".")
	if len(name) < 2+timeDigits || strings.Trim(name[2:2+timeDigits], "0123456789abcdef") != "" ||
		page == "" || strings.Trim(page[strings.LastIndex(page, ".")+1:], "0123456789") != "" {
		return t4.Resolution{}
	}
	return map[string]t4.Resolution{"fn": t4.Standard, "ff": t4.Fine}[name[:2]]
}
