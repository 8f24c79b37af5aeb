package scan

import (
	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// dither renders grey as a density of dots, by Floyd and Steinberg's error
// diffusion. Rows run in turn to the right and to the left, against streaks.
func (g greyRows) dither() *t4.Image {
	width := g.size.X
	m, buf := bitmap.New(width, g.size.Y), make([]byte, width)
	// The errors are in sixteenths, with a spare column on each side.
	here, below := make([]int32, width+2), make([]int32, width+2)
	for y := range g.size.Y {
		row, packed := g.row(y, buf), m.Row(y)
		x, step := 0, 1
		if y%2 == 1 {
			x, step = width-1, -1
		}
		for range width {
			e := int32(row[x]) + here[x+1]/16
			if e < 0x80 {
				packed[x>>3] |= 0x80 >> (x & 7)
			} else {
				e -= 0xFF
			}
			here[x+1+step] += 7 * e
			below[x+1-step] += 3 * e
			below[x+1] += 5 * e
			below[x+1+step] += e
			x += step
		}
		here, below = below, here
		clear(below)
	}
	return m
}
