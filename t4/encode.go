package t4

import (
	"fmt"
	"image"
	"io"
	"sync"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Encode writes m to w as one page, pixel for pixel. A pixel is black if, laid
// on white, it is darker than mid-grey. To make a page that a fax machine will
// take from a scan of any size, use package scan first.
func Encode(w io.Writer, m image.Image, o *Options) error {
	data, err := AppendEncode(nil, Convert(m), o)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// Convert returns m as an *Image: m itself if it is one, and else a copy in
// which each pixel is as [Image.Set] makes it.
func Convert(m image.Image) *Image {
	if page, ok := m.(*Image); ok || m == nil {
		return page
	}
	page := NewImage(m.Bounds())
	for y := page.Rect.Min.Y; y < page.Rect.Max.Y; y++ {
		for x := page.Rect.Min.X; x < page.Rect.Max.X; x++ {
			page.Set(x, y, m.At(x, y))
		}
	}
	return page
}

var framers = sync.Pool{New: func() any { return new(framer) }}

// AppendEncode appends m to dst as one page. If dst has room, it does not
// allocate. With an error it returns dst as it was.
func AppendEncode(dst []byte, m *Image, o *Options) ([]byte, error) {
	opt, err := o.checked()
	if err != nil {
		return dst, err
	}
	if err := m.Validate(); err != nil {
		return dst, err
	}
	size := m.Rect.Size()
	if opt.Width != 0 && opt.Width != size.X || opt.Height != 0 && opt.Height != size.Y {
		return dst, fmt.Errorf("%w: Width and Height do not match the image's %dx%d", ErrOptions, size.X, size.Y)
	}
	opt.Width = size.X

	f := framers.Get().(*framer)
	defer func() {
		f.out.Bytes = nil // the caller's, not the pool's
		framers.Put(f)
	}()
	f.begin(dst, opt, m.Resolution)
	for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
		if err := f.addRow(m.Row(y)); err != nil {
			return dst, err
		}
	}
	f.end()
	if opt.BitOrder == LSBFirst {
		bitio.Reverse(f.out.Bytes[len(dst):])
	}
	return f.out.Bytes, nil
}
