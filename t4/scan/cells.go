package scan

import (
	"image"
	"iter"
)

// cellSize is the side of the squares that paper and ink are measured in: one
// byte of the page wide, and about a millimetre.
const cellSize = 8

// A grid has a grey level for each cell of a picture.
type grid struct {
	width, height int
	level         []byte
}

func (g grid) like() grid { return grid{g.width, g.height, make([]byte, len(g.level))} }

// measureCells returns the darkest pixel of each cell, and the mean of its
// brightest quarter, which noise moves less than it would one pixel.
func measureCells(m *image.Gray) (darkest, brightest grid) {
	const half = cellSize / 2
	size := m.Rect.Size()
	darkest = grid{width: (size.X + cellSize - 1) / cellSize, height: (size.Y + cellSize - 1) / cellSize}
	darkest.level = make([]byte, darkest.width*darkest.height)
	brightest = darkest.like()
	for i := range darkest.level {
		darkest.level[i] = 0xFF
	}
	for top := 0; top < size.Y; top += half {
		// At the edges, the last row and column stand in for those missing.
		var rows [half][]byte
		for k := range rows {
			rows[k] = m.Pix[min(top+k, size.Y-1)*m.Stride:][:size.X]
		}
		cells := top / cellSize * darkest.width
		for left := 0; left < size.X; left += half {
			sum, least := 0, 0xFF
			for k := range half {
				x := min(left+k, size.X-1)
				a, b, c, d := int(rows[0][x]), int(rows[1][x]), int(rows[2][x]), int(rows[3][x])
				sum, least = sum+a+b+c+d, min(least, min(a, b), min(c, d))
			}
			i := cells + left/cellSize
			darkest.level[i] = byte(min(int(darkest.level[i]), least))
			brightest.level[i] = byte(max(int(brightest.level[i]), sum/(half*half)))
		}
	}
	return darkest, brightest
}

// dilate gives each cell the highest level within so many cells of it.
func (g grid) dilate(radius int) grid {
	rows, out := g.like(), g.like()
	for y := range g.height {
		from, to := g.level[y*g.width:][:g.width], rows.level[y*g.width:][:g.width]
		for x := range to {
			most := 0
			for _, v := range from[max(x-radius, 0):min(x+radius+1, g.width)] {
				most = max(most, int(v))
			}
			to[x] = byte(most)
		}
	}
	for y := range g.height {
		to := out.level[y*g.width:][:g.width]
		for near := max(y-radius, 0); near < min(y+radius+1, g.height); near++ {
			for x, v := range rows.level[near*g.width:][:g.width] {
				to[x] = byte(max(int(to[x]), int(v)))
			}
		}
	}
	return out
}

// erode gives each cell the lowest level within so many cells of it.
func (g grid) erode(radius int) grid { return g.negative().dilate(radius).negative() }

func (g grid) negative() grid {
	out := g.like()
	for i, v := range g.level {
		out.level[i] = ^v
	}
	return out
}

// neighbours yields the cells above, below and beside cell i.
func (g grid) neighbours(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		x := i % g.width
		_ = (x == 0 || yield(i-1)) &&
			(x == g.width-1 || yield(i+1)) &&
			(i < g.width || yield(i-g.width)) &&
			(i+g.width >= len(g.level) || yield(i+g.width))
	}
}

// A histogram counts grey levels.
type histogram [256]int

// percentile returns the level that so many percent of the counts do not exceed.
func (h *histogram) percentile(percent int) int {
	total := 0
	for _, n := range h {
		total += n
	}
	for level, seen := 0, 0; ; level++ {
		if seen += h[level]; int64(seen)*100 >= int64(total)*int64(percent) {
			return level
		}
	}
}
