package t4

import (
	"bytes"
	"image"
	"io"
	"sync"
)

// Decode reads the first page of a raw stream. The result is an *Image.
func Decode(r io.Reader) (image.Image, error) {
	m := new(Image)
	if err := withReader(r, nil, nil, func(d *Reader) error { return d.readInto(m) }); err != nil {
		return nil, err
	}
	return m, nil
}

// DecodeConfig returns the size of the first page. A raw stream does not state
// its height, so this reads the whole page, though it stores no pixels.
func DecodeConfig(r io.Reader) (image.Config, error) {
	var config image.Config
	err := withReader(r, nil, nil, func(d *Reader) error {
		format, err := d.NextPage()
		for err == nil {
			_, err = d.nextRow()
		}
		if err != io.EOF {
			return err
		}
		config = image.Config{ColorModel: palette, Width: format.Width, Height: d.page.rows}
		return nil
	})
	return config, err
}

// DecodeAll reads every page of a raw stream. With an error it also returns the
// pages before it. To hold one page at a time, use a [Reader].
func DecodeAll(r io.Reader, o *Options) ([]*Image, error) {
	var pages []*Image
	for d := NewReader(r, o); ; {
		m, err := d.ReadPage()
		if err == io.EOF {
			return pages, nil
		} else if err != nil {
			return pages, err
		}
		pages = append(pages, m)
	}
}

// DecodeInto decodes the first page of src into dst, which may be a zero Image.
// If dst.Pix has room, a clean page needs no allocation. With an error, dst is
// left empty.
func DecodeInto(dst *Image, src []byte, o *Options) error {
	return withReader(nil, src, o, func(d *Reader) error { return d.readInto(dst) })
}

type pooledReader struct {
	Reader
	bytes bytes.Reader
}

var readers = sync.Pool{New: func() any { return new(pooledReader) }}

// withReader lends use a Reader of r, or of src if r is nil.
func withReader(r io.Reader, src []byte, o *Options, use func(*Reader) error) error {
	d := readers.Get().(*pooledReader)
	if r == nil {
		d.bytes.Reset(src)
		r = &d.bytes
	}
	d.Reset(r, o)
	err := use(&d.Reader)
	d.bytes.Reset(nil)
	d.Reset(nil, nil)
	readers.Put(d)
	return err
}

// ReadPage decodes the next page. After the last it returns io.EOF.
func (r *Reader) ReadPage() (*Image, error) {
	m := new(Image)
	if err := r.readInto(m); err != nil {
		return nil, err
	}
	return m, nil
}

func (r *Reader) readInto(dst *Image) error {
	*dst = Image{Pix: dst.Pix[:0]}
	format, err := r.NextPage()
	if err != nil {
		return err
	}
	stride, pix := rowBytes(format.Width), dst.Pix
	for {
		row, err := r.nextRow()
		if err == io.EOF {
			break
		} else if err != nil {
			return err
		}
		n := len(pix)
		if cap(pix)-n < stride {
			// Not append: it clears the spare room, and so makes it all resident.
			pix = append(make([]byte, 0, r.roomForRows()*stride), pix...)
			dst.Pix = pix[:0]
		}
		pix = pix[:n+stride]
		row.Paint(pix[n:])
	}
	*dst = Image{
		Pix: pix, Stride: stride, Rect: image.Rect(0, 0, format.Width, r.page.rows),
		Resolution: r.page.resolution, Format: format, Damage: r.page.damage,
	}
	return nil
}

// roomForRows returns how many rows to make room for, now that there is none for
// the one just read.
func (r *Reader) roomForRows() int {
	const a4Bytes = 2400 * WidthA4 / 8
	stride, have := rowBytes(r.scan.Width), r.page.rows
	rows := max(a4Bytes/stride, 2*have)
	switch {
	case r.opt.Height > 0:
		return r.opt.Height
	case r.page.rowsHint >= have:
		rows = r.page.rowsHint
	case have*stride > 16*a4Bytes:
		rows = 4 * have // fewer copies of what may turn out to be over the limit
	}
	return max(min(rows, r.page.maxRows), have)
}
