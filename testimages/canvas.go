package testimages

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/t4fax/t4fax/t4"
)

// A canvas is a sheet that is drawn on in inches.
type canvas struct {
	*image.Gray
	dpi float64
	ink color.Gray
	rng *rand.Rand
}

func newCanvas(size image.Point, dpi float64, seed uint64) *canvas {
	c := &canvas{Gray: image.NewGray(image.Rectangle{Max: size}), dpi: dpi, rng: rand.New(rand.NewPCG(seed, 0))}
	for i := range c.Pix {
		c.Pix[i] = 0xFF
	}
	return c
}

func newPage(seed uint64) *canvas { return newCanvas(image.Pt(t4.WidthA4, Height), 200, seed) }

func (c *canvas) pixels(inches float64) int { return int(math.Round(inches * c.dpi)) }

func (c *canvas) box(x, y, width, height float64) {
	corner := image.Pt(c.pixels(x), c.pixels(y))
	size := image.Pt(max(c.pixels(width), 1), max(c.pixels(height), 1))
	draw.Draw(c.Gray, image.Rectangle{corner, corner.Add(size)}, image.NewUniform(c.ink), image.Point{}, draw.Src)
}

func (c *canvas) frame(x, y, width, height, pen float64) {
	c.box(x, y, width, pen)
	c.box(x, y+height, width+pen, pen)
	c.box(x, y, pen, height)
	c.box(x+width, y, pen, height)
}

// curve draws the path that at traces from 0 to 1.
func (c *canvas) curve(pen float64, at func(t float64) (x, y float64)) {
	const steps = 6000
	for i := range steps {
		x, y := at(float64(i) / steps)
		c.box(x, y, pen, pen)
	}
}

// writer returns a function that writes a line of text on a baseline.
func (c *canvas) writer(ttf []byte, points float64) func(x, y float64, text string) {
	parsed, err := opentype.Parse(ttf)
	if err != nil {
		panic(err) // the Go fonts are valid
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: points, DPI: c.dpi})
	if err != nil {
		panic(err)
	}
	return func(x, y float64, text string) {
		d := font.Drawer{Dst: c.Gray, Src: image.NewUniform(c.ink), Face: face, Dot: fixed.P(c.pixels(x), c.pixels(y))}
		d.DrawString(text)
	}
}

var vocabulary = strings.Fields(`the of and to a in for with on by your our we will this that order invoice delivery
	payment account enclosed please confirm receipt goods within days schedule revised quantity price freight
	drawing copy signed return before week terms agreed parts shipped number reference attached further`)

// words returns random words that fill at most so many characters.
func (c *canvas) words(length int) string {
	var line string
	for {
		word := vocabulary[c.rng.IntN(len(vocabulary))]
		if len(line)+len(word) > length {
			return strings.TrimSpace(line)
		}
		line += word + " "
	}
}

// page makes the canvas bilevel, with edges as ragged as a scanner's.
func (c *canvas) page() *t4.Image {
	m := t4.NewImage(c.Rect)
	m.Resolution = t4.Fine
	for i, v := range c.Pix {
		if v < 0xFF && int(v) < 96+c.rng.IntN(96) {
			m.SetColorIndex(i%c.Stride, i/c.Stride, 1)
		}
	}
	return m
}
