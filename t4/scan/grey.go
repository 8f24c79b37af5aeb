package scan

import (
	"encoding/binary"
	"image"
	"image/color"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// greyRows gives a picture's rows as grey on white paper, one at a time, so that
// a large picture is never copied whole.
type greyRows struct {
	size image.Point
	// row returns row y, counted from 0, in buf or in the picture's own memory.
	row func(y int, buf []byte) []byte
}

func rowsOf(m image.Image) greyRows {
	b := m.Bounds()
	convert := converter(m)
	return greyRows{b.Size(), func(y int, buf []byte) []byte { return convert(b.Min.X, b.Min.Y+y, buf[:b.Dx()]) }}
}

// converter returns a function that fills row with the pixels from (x, y) on.
func converter(m image.Image) func(x, y int, row []byte) []byte {
	switch m := m.(type) {
	case *image.Gray:
		return func(x, y int, row []byte) []byte { return m.Pix[m.PixOffset(x, y):][:len(row)] }
	case *image.YCbCr:
		return func(x, y int, row []byte) []byte { return m.Y[m.YOffset(x, y):][:len(row)] }
	case *t4.Image:
		return func(_, y int, row []byte) []byte { return unpack(row, m.Row(y)) }
	case *image.Paletted:
		var greys [256]byte
		for i, c := range m.Palette[:min(len(m.Palette), len(greys))] {
			greys[i] = onWhite(c)
		}
		return pixelwise(m.Pix, m.PixOffset, 1, func(p []byte) byte { return greys[p[0]] })
	case *image.Gray16:
		return pixelwise(m.Pix, m.PixOffset, 2, func(p []byte) byte { return p[0] })
	case *image.RGBA:
		return pixelwise(m.Pix, m.PixOffset, 4, func(p []byte) byte {
			return clamp(int32(bitmap.Luma(p[0], p[1], p[2])) + int32(^p[3]))
		})
	case *image.NRGBA:
		return pixelwise(m.Pix, m.PixOffset, 4, func(p []byte) byte {
			return ^byte(uint32(^bitmap.Luma(p[0], p[1], p[2])) * uint32(p[3]) / 0xFF)
		})
	case *image.CMYK:
		return pixelwise(m.Pix, m.PixOffset, 4, func(p []byte) byte {
			return bitmap.Luma(color.CMYKToRGB(p[0], p[1], p[2], p[3]))
		})
	}
	at := func(x, y int) byte { return onWhite(m.At(x, y)) }
	if m, ok := m.(image.RGBA64Image); ok { // the same without allocating
		at = func(x, y int) byte { return onWhite(m.RGBA64At(x, y)) }
	}
	return func(x, y int, row []byte) []byte {
		for i := range row {
			row[i] = at(x+i, y)
		}
		return row
	}
}

func pixelwise(pix []byte, offset func(x, y int) int, size int, grey func([]byte) byte) func(x, y int, row []byte) []byte {
	return func(x, y int, row []byte) []byte {
		src := pix[offset(x, y):]
		for i := range row {
			row[i] = grey(src[i*size:])
		}
		return row
	}
}

func onWhite[C color.Color](c C) byte {
	r, g, b, a := c.RGBA()
	return clamp(int32(bitmap.Luma(byte(r>>8), byte(g>>8), byte(b>>8))) + int32(0xFF-a>>8))
}

func clamp(v int32) byte { return byte(min(max(v, 0), 0xFF)) }

// unpack turns packed pixels into a byte each.
func unpack(row, packed []byte) []byte {
	for i, b := range packed {
		// The multiplication puts bit 7-k of b into the high bit of byte k.
		var pixels [8]byte
		binary.LittleEndian.PutUint64(pixels[:], ^(uint64(b) * 0x8040201008040201 >> 7 & 0x0101010101010101 * 0xFF))
		if rest := row[8*i:]; len(rest) >= 8 {
			*(*[8]byte)(rest) = pixels
		} else {
			copy(rest, pixels[:])
		}
	}
	return row
}

// inverted returns the negative of g.
func (g greyRows) inverted() greyRows {
	return greyRows{g.size, func(y int, buf []byte) []byte {
		for x, v := range g.row(y, buf) {
			buf[x] = ^v
		}
		return buf[:g.size.X]
	}}
}

// twoTone returns the picture as bilevel if it has no more than two greys,
// however it was stored, or else nil.
func (g greyRows) twoTone() *t4.Image {
	buf := make([]byte, g.size.X)
	first := g.row(0, buf)[0]
	second := first
	for y := range g.size.Y {
		for _, v := range g.row(y, buf) {
			if v != first && v != second {
				if second != first {
					return nil
				}
				second = v
			}
		}
	}
	switch black := bitmap.BlackOfTwo(first, second); {
	case black[0] != black[1]:
		return g.cut(int(max(first, second)))
	case black[0]:
		return g.cut(0x100)
	}
	return g.cut(0)
}

// cut makes black the pixels that are darker than level.
func (g greyRows) cut(level int) *t4.Image {
	m, buf := bitmap.New(g.size.X, g.size.Y), make([]byte, g.size.X)
	for y := range g.size.Y {
		row, packed := g.row(y, buf), m.Row(y)
		for i := range packed {
			packed[i] = packDarker(row[8*i:min(8*i+8, len(row))], level)
		}
	}
	return m
}

// packDarker packs up to eight pixels: 1 for those that are darker than level.
func packDarker(pixels []byte, level int) byte {
	var packed uint32
	for _, v := range pixels {
		packed = packed<<1 | uint32(int32(v)-int32(level))>>31
	}
	return byte(packed << (8 - len(pixels)))
}
