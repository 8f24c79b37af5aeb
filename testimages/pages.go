// Package testimages draws realistic fax pages and scans for tests, benchmarks
// and the docs. A seed always gives the same picture in one release, but the
// pictures may change from one release to the next.
package testimages

//go:generate go run ./gen

import (
	"fmt"
	"image"
	"math"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/t4fax/t4fax/t4"
)

// Height is that of the pages: A4 at fine resolution.
const Height = 2292

// Letter returns a typed letter with a letterhead and a signature.
func Letter(seed uint64) *t4.Image {
	c := newPage(seed)
	c.letter()
	return c.page()
}

func (c *canvas) letter() {
	c.box(0.9, 0.6, 0.7, 0.7)
	c.writer(gobold.TTF, 26)(1.8, 1.05, "Sample letter")
	c.writer(goregular.TTF, 8)(1.8, 1.28, "Small print: "+c.words(80))
	c.box(0.9, 1.5, 6.5, 0.005)
	typed := c.writer(gomono.TTF, 11)
	y := 2.0
	for y < 8 {
		for range 3 + c.rng.IntN(4) {
			typed(0.9, y, c.words(70))
			y += 0.2
		}
		typed(0.9, y, c.words(20+c.rng.IntN(40))+".")
		y += 0.45
	}
	wobble := 5 + 3*c.rng.Float64()
	c.curve(0.015, func(t float64) (float64, float64) {
		return 1 + 2*t + 0.12*math.Cos(50*t), y + 0.3 + 0.2*math.Sin(50*t)*math.Sin(wobble*t)
	})
}

// Form returns a ruled table with headings in reverse, filled in.
func Form(seed uint64) *t4.Image {
	c := newPage(seed)
	c.writer(gobold.TTF, 20)(0.7, 0.9, "Order form")
	small := c.writer(goregular.TTF, 9)
	columns := []float64{0.7, 1.4, 5.2, 6.4, 7.9}
	c.box(0.7, 1.2, 7.2, 0.3)
	c.ink.Y = 0xFF
	for i, heading := range []string{"Item", "Description", "Quantity", "Price"} {
		small(columns[i]+0.08, 1.4, heading)
	}
	c.ink.Y = 0
	for row := range 28 {
		y := 1.5 + 0.33*float64(row)
		cells := []string{fmt.Sprint(row + 1), c.words(55), fmt.Sprint(c.rng.IntN(500)), fmt.Sprintf("%.2f", 900*c.rng.Float64())}
		for i, text := range cells {
			if c.frame(columns[i], y, columns[i+1]-columns[i], 0.33, 0.01); row < 20 {
				small(columns[i]+0.08, y+0.22, text)
			}
		}
	}
	return c.page()
}

// Drawing returns a technical drawing: circles, slanted lines and labels.
func Drawing(seed uint64) *t4.Image {
	c := newPage(seed)
	c.frame(0.4, 0.4, 7.8, 10.6, 0.025)
	label := c.writer(goregular.TTF, 10)
	lastX, lastY := 4.0, 5.0
	for i := range 14 {
		x, y, radius := 1.5+5.5*c.rng.Float64(), 1.5+8.4*c.rng.Float64(), 0.2+0.7*c.rng.Float64()
		c.curve(0.015, func(t float64) (float64, float64) {
			return x + radius*math.Cos(2*math.Pi*t), y + radius*math.Sin(2*math.Pi*t)
		})
		c.curve(0.005, func(t float64) (float64, float64) { return x + t*(lastX-x), y + t*(lastY-y) })
		label(x+0.05, y-0.05, fmt.Sprintf("R%d = %.1f", i+1, radius*25.4))
		lastX, lastY = x, y
	}
	return c.page()
}

// Halftone returns a photograph as a newspaper screens it.
func Halftone(seed uint64) *t4.Image {
	c := newPage(seed)
	a, b := 150+100*c.rng.Float64(), 200+150*c.rng.Float64()
	for y := 200; y < 1400; y++ {
		for x := 200; x < 1528; x++ {
			u, v := float64(x), float64(y)
			if math.Sin(u/a)*math.Cos(v/b+u/900) < math.Sin(0.6*u)*math.Sin(0.6*v) {
				c.Pix[y*c.Stride+x] = 0
			}
		}
	}
	c.writer(goitalic.TTF, 11)(1, 7.3, c.words(80))
	return c.page()
}

// Blank returns a white page.
func Blank() *t4.Image { return newPage(0).page() }

// Worst returns a chequerboard of single pixels, which MH makes 4.5 times larger.
func Worst() *t4.Image {
	m := Blank()
	for i := range m.Pix {
		m.Pix[i] = 0x55 << (i / m.Stride % 2)
	}
	return m
}

// Scan returns an A4 letter as a poor scan shows it: on grey paper, with noise,
// with a shadow over one side and with a note in pencil.
func Scan(seed uint64, dpi float64) *image.Gray {
	c := newCanvas(image.Pt(int(math.Round(8.268*dpi)), int(math.Round(11.693*dpi))), dpi, seed)
	c.letter()
	c.ink.Y = 165
	c.writer(goitalic.TTF, 15)(5.1, 0.95, "a note in pencil")
	for i, v := range c.Pix {
		x, y := float64(i%c.Stride)/dpi, float64(i/c.Stride)/dpi
		light := 0.92 - 0.55/(1+math.Exp(2.2*(6-x-0.15*y)))
		c.Pix[i] = uint8(min(max((30+float64(v)*225/0xFF)*light+2*c.rng.NormFloat64(), 0), 0xFF))
	}
	return c.Gray
}
