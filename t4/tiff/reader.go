package tiff

import (
	"cmp"
	"fmt"
	"image"
	"io"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// ReadOptions are as in [t4.Options]. A nil *ReadOptions and the zero value work.
type ReadOptions struct {
	Strict bool
	Limits t4.Limits
}

// A Reader reads the pages of a TIFF file. It is safe for concurrent use.
type Reader struct {
	file   *file
	opt    ReadOptions
	pages  []span
	broken error
}

// NewReader finds the pages of the size bytes in src. It decodes none of them.
func NewReader(src io.ReaderAt, size int64, o *ReadOptions) (*Reader, error) {
	f, offset, err := openFile(src, max(size, 0))
	if err != nil {
		return nil, err
	}
	r := &Reader{file: f, opt: *cmp.Or(o, &ReadOptions{})}
	seen := map[uint64]bool{0: true} // so the end of the chain and a loop stop alike
	for room := uint64(f.size); !seen[offset]; {
		seen[offset] = true
		var entries span
		if entries, offset, r.broken = f.locate(offset); r.broken != nil {
			break
		}
		if entries.size > room {
			r.broken = invalid("directories overlap")
			break
		}
		room -= entries.size
		r.pages = append(r.pages, entries)
	}
	if len(r.pages) == 0 {
		return nil, cmp.Or(r.broken, invalid("no pages"))
	}
	return r, nil
}

// Len returns the number of pages.
func (r *Reader) Len() int { return len(r.pages) }

// Broken returns why the list of pages ends early, as it does in a file that
// was cut off, or nil. The pages up to there can be read.
func (r *Reader) Broken() error { return r.broken }

// Info is what a page's directory says about it.
type Info struct {
	// Width, Height and Resolution are those of the page as it is stored.
	Width, Height int
	Resolution    t4.Resolution
	// Orientation is the tag of that name, 1 to 8; 1 is upright.
	Orientation int
	// Compression is the tag of that name. 2, 3 and 4 are fax codings.
	Compression int
}

// Info describes page i, counted from 0, without decoding it.
func (r *Reader) Info(i int) (Info, error) {
	_, info, err := r.directory(i)
	return info, err
}

func (r *Reader) directory(i int) (*directory, Info, error) {
	if i < 0 || i >= len(r.pages) {
		return nil, Info{}, fmt.Errorf("tiff: no page %d in a file of %d", i, len(r.pages))
	}
	entries, err := r.file.read(r.pages[i].offset, r.pages[i].size, "directory")
	if err != nil {
		return nil, Info{}, err
	}
	d := &directory{file: r.file, entries: entries}
	info := Info{
		Width:       d.int(tagImageWidth, 0),
		Height:      d.int(tagImageLength, 0),
		Orientation: d.int(tagOrientation, bitmap.Upright),
		Compression: d.int(tagCompression, compressionNone),
	}
	if info.Orientation > bitmap.TurnLeft {
		info.Orientation = bitmap.Upright
	}
	x, y := d.real(tagXResolution), d.real(tagYResolution)
	switch d.int(tagResolutionUnit, unitInch) {
	case unitInch:
		info.Resolution = bitmap.FromDensity(x, cmp.Or(y, x), bitmap.Inch)
	case unitCentimetre:
		info.Resolution = bitmap.FromDensity(x, cmp.Or(y, x), bitmap.Centimetre)
	}
	d.err = nil // a page can do without its resolution
	return d, info, nil
}

// Page decodes page i, counted from 0, and turns it upright. A grey or colour
// page is cut at mid-grey; for a better threshold, use package scan.
func (r *Reader) Page(i int) (*t4.Image, error) {
	m, info, err := r.Picture(i)
	if err != nil {
		return nil, err
	}
	page := t4.Convert(m)
	page.Resolution = info.Resolution
	return bitmap.Orient(page, info.Orientation), nil
}

// Picture decodes page i as it is stored: in its own colours, and not turned.
// A bilevel page is a *t4.Image.
func (r *Reader) Picture(i int) (image.Image, Info, error) {
	d, info, err := r.directory(i)
	if err != nil {
		return nil, info, err
	}
	var m image.Image
	if info.Compression >= compressionRLE && info.Compression <= compressionT6 {
		m, err = r.decodeFax(d, &info)
	} else {
		m, err = r.decodeOther(d, info)
	}
	if err != nil {
		return nil, info, err
	}
	if page, ok := m.(*t4.Image); ok {
		page.Resolution = info.Resolution
	}
	return m, info, nil
}
