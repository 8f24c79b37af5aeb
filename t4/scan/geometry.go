package scan

import (
	"cmp"
	"image"
	"math"

	"github.com/t4fax/t4fax/t4"
)

const (
	// screenDPI and less is what software writes when it does not know.
	screenDPI = 96
	// widestPaper is a little over the short side of A3, in inches.
	widestPaper = 12.5
)

// A plan says what becomes of an upright picture.
type plan struct {
	size       image.Point // after turning and resampling, before padding
	resolution t4.Resolution
	turn       bool
	scale      float64 // of its true size, or 0 if that is unknown
}

// makePlan applies the rules of docs/scans.md; the first that fits decides.
func makePlan(size image.Point, dpi t4.Resolution, bilevel bool, o *Options) plan {
	w, h := float64(size.X), float64(size.Y)
	p := plan{size: size, resolution: cmp.Or(o.Resolution, t4.Fine)}
	if o.DPI.Known() {
		dpi = o.DPI
	}
	own, isFax := faxResolution(dpi)
	switch {
	case o.KeepSize:
		p.resolution = cmp.Or(o.Resolution, dpi, t4.Fine)
		return p
	case size.X == o.Width && (isFax || !o.DPI.Known()):
		p.resolution = cmp.Or(o.Resolution, own)
		p.size.Y = rows(h, own, p.resolution)
		return p
	case o.DPI.Known() || dpi.Known() && (dpi.X > screenDPI || min(w/dpi.X, h/dpi.Y) <= widestPaper):
		w, h = w/dpi.X, h/dpi.Y // inches
		room := float64(o.Width) / p.resolution.X
		if p.turn = w > h && pixels(w*p.resolution.X) > o.Width; p.turn {
			w, h = h, w
		}
		p.scale = min(room/w, 1)
		p.size = image.Pt(pixels(w*p.scale*p.resolution.X), pixels(h*p.scale*p.resolution.Y))
	case bilevel && size.X < o.Width:
		p.size.Y = rows(h, t4.Fine, p.resolution)
	default:
		p.size = image.Pt(o.Width, pixels(h*float64(o.Width)/w*p.resolution.Y/p.resolution.X))
	}
	return p
}

func pixels(v float64) int { return int(min(max(math.Round(v), 1), math.MaxInt32)) }

// rows converts a height between fax resolutions. Those are 3.85, 7.7 and 15.4
// rows a millimetre, so the factor is whole, though 391 is not twice 196.
func rows(height float64, from, to t4.Resolution) int {
	return pixels(height * math.Round(to.Y/t4.Standard.Y) / math.Round(from.Y/t4.Standard.Y))
}

// faxResolution returns the fax resolution that r is one of the spellings of,
// such as 200x100 or 203.2x195.6. For any other it returns fine, and false.
func faxResolution(r t4.Resolution) (t4.Resolution, bool) {
	for _, fax := range [...]t4.Resolution{t4.Standard, t4.Fine, t4.Superfine} {
		if math.Abs(r.X/fax.X-1) < 0.03 && math.Abs(r.Y/fax.Y-1) < 0.03 {
			return fax, true
		}
	}
	return t4.Fine, false
}
