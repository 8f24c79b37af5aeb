package t4

import (
	"errors"
	"fmt"
	"image"
	"image/color"
)

// Image is a bilevel picture, one bit a pixel. It is a [image/draw.Image] and
// an [image.PalettedImage].
type Image struct {
	// Pix holds the rows. Each starts on a byte, with the pixel at Rect.Min.X
	// in the high bit. 1 is black.
	Pix []byte
	// Stride is the distance in bytes from one row to the next.
	Stride int
	Rect   image.Rectangle

	// Resolution is zero where it is not known, as in most raw streams.
	Resolution Resolution
	// Format says how a decoded page was stored. Encoding ignores it.
	Format Format
	// Damage lists the rows that were repaired or lost, from the top.
	Damage []Damage
}

// Resolution is a density of pixels, in dots per inch.
type Resolution struct{ X, Y float64 }

// The resolutions of a fax page that is 1728, 2048 or 2432 pixels wide.
var (
	Standard  = Resolution{204, 98}
	Fine      = Resolution{204, 196}
	Superfine = Resolution{204, 391}
)

// Known reports whether r holds a plausible density on both axes.
func (r Resolution) Known() bool { return r.X >= 1 && r.Y >= 1 && r.X <= 1e6 && r.Y <= 1e6 }

// The widths of a fax page at 204 dots per inch.
const (
	WidthA4 = 1728 // also Letter and Legal
	WidthB4 = 2048
	WidthA3 = 2432
)

var palette = color.Palette{color.Gray{Y: 0xFF}, color.Gray{Y: 0}}

// NewImage returns a white Image with the given bounds.
func NewImage(r image.Rectangle) *Image {
	r = r.Canon()
	stride := rowBytes(r.Dx())
	return &Image{Pix: make([]byte, stride*r.Dy()), Stride: stride, Rect: r}
}

func rowBytes(width int) int { return (width + 7) / 8 }

// Bounds returns m.Rect.
func (m *Image) Bounds() image.Rectangle { return m.Rect }

// ColorModel returns a palette of white and black, in that order.
func (m *Image) ColorModel() color.Model { return palette }

// Opaque returns true: a fax has no transparency.
func (m *Image) Opaque() bool { return true }

// At returns the colour of a pixel. Outside the bounds it is white.
func (m *Image) At(x, y int) color.Color { return palette[m.ColorIndexAt(x, y)] }

// ColorIndexAt returns 1 for a black pixel and 0 for a white one.
func (m *Image) ColorIndexAt(x, y int) uint8 {
	if !image.Pt(x, y).In(m.Rect) {
		return 0
	}
	x -= m.Rect.Min.X
	return m.Row(y)[x>>3] >> (7 - x&7) & 1
}

// Set makes a pixel black if c, laid on white, is darker than mid-grey.
func (m *Image) Set(x, y int, c color.Color) {
	r, g, b, a := c.RGBA()
	luma := (19595*r+38470*g+7471*b+1<<15)>>16 + 0xFFFF - a
	m.SetColorIndex(x, y, uint8(^luma>>15&1))
}

// SetColorIndex makes a pixel white for index 0 and black for any other.
func (m *Image) SetColorIndex(x, y int, index uint8) {
	if !image.Pt(x, y).In(m.Rect) {
		return
	}
	x -= m.Rect.Min.X
	if mask := byte(0x80) >> (x & 7); index == 0 {
		m.Row(y)[x>>3] &^= mask
	} else {
		m.Row(y)[x>>3] |= mask
	}
}

// Row returns the part of Pix that holds row y, which is within the bounds.
func (m *Image) Row(y int) []byte {
	return m.Pix[(y-m.Rect.Min.Y)*m.Stride:][:rowBytes(m.Rect.Dx())]
}

// Validate returns an error if m is empty or Pix does not cover its bounds.
func (m *Image) Validate() error {
	if m == nil || m.Rect.Empty() {
		return errors.New("t4: the image is empty")
	}
	width, height := m.Rect.Dx(), m.Rect.Dy()
	if width < 0 || height < 0 || width > maxSide {
		return fmt.Errorf("t4: an image of %v is too large", m.Rect)
	}
	if n := rowBytes(width); m.Stride < n || len(m.Pix) < n || (len(m.Pix)-n)/m.Stride < height-1 {
		return fmt.Errorf("t4: %d bytes with a stride of %d do not hold %dx%d pixels", len(m.Pix), m.Stride, width, height)
	}
	return nil
}
