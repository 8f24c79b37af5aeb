// Package bitmap moves the pixels of packed bilevel images: it inverts, turns,
// pads and stretches them. Its images have their origin at (0, 0).
package bitmap

import (
	"encoding/binary"
	"image"

	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/t4"
)

// New returns a white image.
func New(width, height int) *t4.Image { return t4.NewImage(image.Rect(0, 0, width, height)) }

// like returns a white image with the description of m but another size.
func like(m *t4.Image, width, height int) *t4.Image {
	out := New(width, height)
	out.Resolution, out.Format, out.Damage = m.Resolution, m.Format, m.Damage
	return out
}

// Invert swaps black and white, in place.
func Invert(m *t4.Image) {
	for y := range m.Rect.Dy() {
		InvertRow(m.Row(y), m.Row(y), m.Rect.Dx())
	}
}

// InvertRow stores the negative of src in dst, with white padding.
func InvertRow(dst, src []byte, width int) {
	i := 0
	for ; i+8 <= len(src); i += 8 {
		binary.LittleEndian.PutUint64(dst[i:], ^binary.LittleEndian.Uint64(src[i:]))
	}
	for ; i < len(src); i++ {
		dst[i] = ^src[i]
	}
	ClearPadding(dst[:len(src)], width)
}

// ClearPadding makes the unused bits of a row's last byte white.
func ClearPadding(row []byte, width int) { row[len(row)-1] &= 0xFF << (-width & 7) }

// Draw adds the black pixels of src to dst, with the corner of src at a point
// inside dst. What overhangs is left out.
func Draw(dst, src *t4.Image, at image.Point) {
	shift := at.X & 7
	for y := range min(src.Rect.Dy(), dst.Rect.Dy()-at.Y) {
		to, from := dst.Row(at.Y + y)[at.X>>3:], src.Row(y)
		var carry byte
		for i := range min(len(to), len(from)+1) {
			to[i] |= carry
			if i < len(from) {
				to[i] |= from[i] >> shift
				carry = from[i] << (8 - shift)
			}
		}
		ClearPadding(to, dst.Rect.Dx())
	}
}

// Repeat returns m with each column nx times and each row ny times.
func Repeat(m *t4.Image, nx, ny int) *t4.Image {
	out := like(m, m.Rect.Dx()*nx, m.Rect.Dy()*ny)
	out.Resolution = t4.Resolution{X: m.Resolution.X * float64(nx), Y: m.Resolution.Y * float64(ny)}
	var runs mh.Row
	for y := range m.Rect.Dy() {
		runs = mh.Extract(runs, m.Row(y), m.Rect.Dx())
		for i := range runs {
			runs[i] *= int32(nx)
		}
		for k := range ny {
			runs.Paint(out.Row(y*ny + k))
		}
	}
	return out
}

// Luma returns the grey of a colour, by the weights of ITU-R BT.601.
func Luma(r, g, b uint8) uint8 {
	return uint8((19595*uint32(r) + 38470*uint32(g) + 7471*uint32(b) + 1<<15) >> 16)
}

// BlackOfTwo says which greys of a two-colour picture are black: the darker,
// unless they are so alike that neither can be ink on the other.
func BlackOfTwo(a, b uint8) [2]bool {
	if max(a, b)-min(a, b) < 8 {
		return [2]bool{a < 0x80, a < 0x80}
	}
	return [2]bool{a < b, b < a}
}
