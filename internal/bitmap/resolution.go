package bitmap

import (
	"math"

	"github.com/t4fax/t4fax/t4"
)

// SquareFactors returns how often to repeat columns and rows so that pixels at
// a resolution come nearest to square.
func SquareFactors(r t4.Resolution) (x, y int) {
	if !r.Known() {
		return 1, 1
	}
	return max(int(math.Round(r.Y/r.X)), 1), max(int(math.Round(r.X/r.Y)), 1)
}

// AssumedResolution returns the resolution of m or, where that is unknown, the
// one that a fax of its width most often has.
func AssumedResolution(m *t4.Image) t4.Resolution {
	if m.Resolution.Known() {
		return m.Resolution
	}
	switch m.Rect.Dx() {
	case t4.WidthA4, t4.WidthB4, t4.WidthA3:
		return t4.Fine
	case 2592, 3072, 3648:
		return t4.Resolution{X: 300, Y: 300}
	case 3456, 4096, 4864:
		return t4.Resolution{X: 408, Y: 391}
	}
	return t4.Resolution{X: 200, Y: 200} // no fax: keep its pixels square
}

// FromDensity converts dots per unit to dots per inch. Metric units cannot hold
// 204 or 300 dpi exactly, so it rounds what is all but whole.
func FromDensity(x, y, unitsPerInch float64) t4.Resolution {
	dpi := func(density float64) float64 {
		v := density * unitsPerInch
		if whole := math.Round(v); math.Abs(v-whole) < 0.03 {
			return whole
		}
		return v
	}
	if r := (t4.Resolution{X: dpi(x), Y: dpi(y)}); r.Known() {
		return r
	}
	return t4.Resolution{}
}

// The units of FromDensity.
const (
	Inch       = 1
	Centimetre = 2.54
	Metre      = 0.0254
)
