package bitmap

import (
	"image"
	"math/bits"

	"github.com/t4fax/t4fax/t4"
)

// Values of the Orientation tag of TIFF and EXIF that this project names.
const (
	Upright = 1
	// TurnLeft is the orientation that Orient corrects by a quarter turn
	// anticlockwise.
	TurnLeft = 8
)

// Transposes reports whether a picture stored in an orientation has its width
// and height swapped.
func Transposes(orientation int) bool { return orientation >= 5 && orientation <= 8 }

// Shown returns the size and the resolution that a stored picture has once it is
// upright.
func Shown(size image.Point, r t4.Resolution, orientation int) (image.Point, t4.Resolution) {
	if Transposes(orientation) {
		return image.Pt(size.Y, size.X), t4.Resolution{X: r.Y, Y: r.X}
	}
	return size, r
}

// Orient returns m upright, given the Orientation tag of TIFF or EXIF. Values
// other than 2 to 8 leave it as it is. Damage still counts the stored rows.
func Orient(m *t4.Image, orientation int) *t4.Image {
	if orientation <= Upright || orientation > TurnLeft {
		return m
	}
	size, resolution := Shown(m.Rect.Size(), m.Resolution, orientation)
	out, transpose := like(m, size.X, size.Y), Transposes(orientation)
	out.Resolution = resolution
	// After any transposing, 2 and 6 mirror x, 4 and 8 mirror y, 3 and 7 both.
	mirrorX, mirrorY := orientation&3 >= 2, (orientation-1)&3 >= 2
	for row := range m.Rect.Dy() {
		for i, b := range m.Row(row) {
			for ; b != 0; b &= b - 1 {
				x, y := i*8+7-bits.TrailingZeros8(b), row
				if transpose {
					x, y = y, x
				}
				if mirrorX {
					x = size.X - 1 - x
				}
				if mirrorY {
					y = size.Y - 1 - y
				}
				out.SetColorIndex(x, y, 1)
			}
		}
	}
	return out
}
