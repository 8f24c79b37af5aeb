package bitmap

import (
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

// Orient returns m upright, given the Orientation tag of TIFF or EXIF. Values
// other than 2 to 8 leave it as it is. Damage still counts the stored rows.
func Orient(m *t4.Image, orientation int) *t4.Image {
	if orientation <= Upright || orientation > TurnLeft {
		return m
	}
	width, height := m.Rect.Dx(), m.Rect.Dy()
	transpose := Transposes(orientation)
	if transpose {
		width, height = height, width
	}
	out := Like(m, width, height)
	if transpose {
		out.Resolution = t4.Resolution{X: m.Resolution.Y, Y: m.Resolution.X}
	}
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
					x = width - 1 - x
				}
				if mirrorY {
					y = height - 1 - y
				}
				out.SetColorIndex(x, y, 1)
			}
		}
	}
	return out
}
