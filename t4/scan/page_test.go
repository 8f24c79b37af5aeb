package scan_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/scan"
)

func dpi(v float64) t4.Resolution { return t4.Resolution{X: v, Y: v} }

func fill(m draw.Image, r image.Rectangle, grey uint8) {
	draw.Draw(m, r, image.NewUniform(color.Gray{Y: grey}), image.Point{}, draw.Src)
}

// sheet returns white paper with a third grey in it, so that it is not bilevel.
func sheet(width, height int) *image.Gray {
	m := &image.Gray{Pix: slices.Repeat([]byte{0xFF}, width*height), Stride: width, Rect: image.Rect(0, 0, width, height)}
	m.Pix[1] = 0xFE
	return m
}

func page(t *testing.T, p scan.Picture, o scan.Options) *t4.Image {
	t.Helper()
	m, _, err := scan.Page(&p, &o)
	require.NoError(t, err)
	return m
}

func ink(m *t4.Image) (box image.Rectangle, pixels int) {
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			if m.ColorIndexAt(x, y) == 1 {
				box, pixels = box.Union(image.Rect(x, y, x+1, y+1)), pixels+1
			}
		}
	}
	return box, pixels
}

func TestGeometry(t *testing.T) {
	for _, tc := range []struct {
		name          string
		width, height int
		dpi           t4.Resolution
		options       scan.Options
		want          string // the page, and what was done
	}{
		{"fax width, any dpi", 1728, 100, dpi(72), scan.Options{}, "(1728,100) {204 196} "},
		{"a fax's own resolution", 1728, 100, t4.Resolution{X: 200, Y: 100}, scan.Options{}, "(1728,100) {204 98} "},
		{"another resolution", 1728, 100, t4.Standard, scan.Options{Resolution: t4.Superfine}, "(1728,400) {204 391} scaled from 1728x100 to 1728x400"},
		{"true size", 300, 600, dpi(300), scan.Options{}, "(1728,392) {204 196} scaled from 300x600 to 204x392 (true size), padded to 1728 wide"},
		{"standard", 300, 600, dpi(300), scan.Options{Resolution: t4.Standard, Width: 2048}, "(2048,196) {204 98} scaled from 300x600 to 204x196 (true size), padded to 2048 wide"},
		{"dpi overridden", 1728, 300, dpi(72), scan.Options{DPI: dpi(300)}, "(1728,196) {204 196} scaled from 1728x300 to 1175x196 (true size), padded to 1728 wide"},
		{"landscape that fits", 800, 100, dpi(100), scan.Options{}, "(1728,196) {204 196} scaled from 800x100 to 1632x196 (true size), padded to 1728 wide"},
		{"landscape too wide", 1000, 100, dpi(100), scan.Options{}, "(1728,1960) {204 196} turned to portrait, scaled from 100x1000 to 204x1960 (true size), padded to 1728 wide"},
		{"too wide", 120, 130, dpi(10), scan.Options{}, "(1728,1799) {204 196} scaled from 120x130 to 1728x1799 (71% of true size)"},
		{"a camera's 72 dpi", 2000, 1000, dpi(72), scan.Options{}, "(1728,830) {204 196} scaled from 2000x1000 to 1728x830"},
		{"no dpi", 100, 10, t4.Resolution{}, scan.Options{Width: 2432}, "(2432,234) {204 196} scaled from 100x10 to 2432x234"},
		{"keep size", 100, 10, dpi(300), scan.Options{KeepSize: true}, "(100,10) {300 300} "},
	} {
		picture := sheet(tc.width, tc.height)
		picture.Pix[0] = 0
		m, report, err := scan.Page(&scan.Picture{Image: picture, Resolution: tc.dpi}, &tc.options)
		require.NoError(t, err)
		assert.Equal(t, tc.want, fmt.Sprint(m.Rect.Size(), m.Resolution, report), tc.name)
	}
}

func TestASmallBilevelPictureIsCentred(t *testing.T) {
	bilevel := faxtest.Page("#.#", "##.")
	grey := image.NewGray(image.Rect(5, 5, 8, 7))
	draw.Draw(grey, grey.Rect, bilevel, image.Point{}, draw.Src)
	for _, picture := range []image.Image{bilevel, grey} {
		box, pixels := ink(page(t, scan.Picture{Image: picture}, scan.Options{}))
		assert.Equal(t, []any{image.Rect(862, 0, 865, 2), 4}, []any{box, pixels})
		_, pixels = ink(page(t, scan.Picture{Image: picture}, scan.Options{Invert: true}))
		assert.Equal(t, 2, pixels, "the margins stay white")
	}
	assert.Equal(t, []string{"#.#", "##."}, faxtest.Rows(bilevel))
}

func TestOrientationAndTrueSize(t *testing.T) {
	picture := sheet(600, 300) // stored at 300x150 dpi, so two inches square
	fill(picture, image.Rect(0, 0, 300, 75), 0)
	wide, tall := image.Rect(0, 0, 204, 98), image.Rect(0, 0, 102, 196)
	for i, want := range []image.Rectangle{
		wide, wide.Add(image.Pt(204, 0)), wide.Add(image.Pt(204, 294)), wide.Add(image.Pt(0, 294)),
		tall, tall.Add(image.Pt(306, 0)), tall.Add(image.Pt(306, 196)), tall.Add(image.Pt(0, 196)),
	} {
		box, pixels := ink(page(t, scan.Picture{Image: picture, Resolution: t4.Resolution{X: 300, Y: 150}, Orientation: i + 1}, scan.Options{}))
		assert.Equal(t, want.Add(image.Pt(660, 0)), box, i+1)
		assert.Equal(t, want.Dx()*want.Dy(), pixels)
	}
}

func TestHairlinesSurviveShrinking(t *testing.T) {
	for _, resolution := range []float64{300, 600, 1200} {
		for at := range 8 {
			picture := sheet(400, 400)
			picture.Pix[1] += byte(at % 2) // every other one is bilevel
			fill(picture, image.Rect(0, 300, 100, 400), 0)
			fill(picture, image.Rect(392+at, 100, 393+at, 400), 0)
			fill(picture, image.Rect(0, 40+at, 380, 41+at), 0)
			m := page(t, scan.Picture{Image: picture, Resolution: dpi(resolution)}, scan.Options{Resolution: t4.Standard})
			box, pixels := ink(m)
			across, down := 204/resolution, 98/resolution
			assert.InDelta(t, float64(393+at)*across, box.Dx(), 2, "%v dpi, at %d", resolution, at)
			assert.InDelta(t, float64(360-at)*down, box.Dy(), 2, "%v dpi, at %d", resolution, at)
			assert.InEpsilon(t, 100*across*100*down+380*across+300*down, pixels, 0.3, "%v dpi, at %d", resolution, at)
		}
	}
}

// scanned shows a page in the given light, with noise.
func scanned(m *t4.Image, ink, noise float64, light func(x, y float64) float64) scan.Picture {
	rng, out := rand.New(rand.NewPCG(1, 1)), image.NewGray(m.Rect)
	for i := range out.Pix {
		x, y := i%out.Stride, i/out.Stride
		v := []float64{240, ink}[m.ColorIndexAt(x, y)] * light(float64(x)/1728, float64(y)/float64(m.Rect.Dy()))
		out.Pix[i] = uint8(min(max(v+noise*rng.NormFloat64(), 0), 255))
	}
	return scan.Picture{Image: out}
}

func TestThresholdFollowsThePaper(t *testing.T) {
	even := func(_, _ float64) float64 { return 1 }
	falling := func(x, y float64) float64 { return 1 - 0.7*x*(1+y)/2 }
	hardShadow := func(x, _ float64) float64 { return 1 - 0.5*float64(int(x+0.5)) }
	text, blank, block := faxtest.Letter(0, 600), faxtest.Letter(0, 100), faxtest.Letter(0, 600)
	fill(block, image.Rect(700, 0, 1728, 370), 0)
	for name, tc := range map[string]struct {
		want      *t4.Image
		picture   scan.Picture
		mostWrong int
	}{
		"falling light":     {text, scanned(text, 30, 4, falling), 100},
		"hard shadow":       {text, scanned(text, 30, 3, hardShadow), 100},
		"pencil":            {text, scanned(text, 195, 2, even), 100},
		"large black areas": {block, scanned(block, 30, 4, falling), 100},
		"blank":             {blank, scanned(blank, 0, 9, falling), 0},
	} {
		assert.LessOrEqual(t, faxtest.WrongPixels(tc.want, page(t, tc.picture, scan.Options{})), tc.mostWrong, name)
	}
}

func TestFixedThresholdAndDither(t *testing.T) {
	ramp := image.NewGray(image.Rect(0, 0, 256, 64))
	for i := range ramp.Pix {
		ramp.Pix[i] = byte(i)
	}
	box, _ := ink(page(t, scan.Picture{Image: ramp}, scan.Options{KeepSize: true, Threshold: 77}))
	assert.Equal(t, image.Rect(0, 0, 77, 64), box)

	fill(ramp, ramp.Rect, 191)
	_, pixels := ink(page(t, scan.Picture{Image: ramp}, scan.Options{KeepSize: true, Dither: true}))
	assert.InEpsilon(t, 256*64/4, pixels, 0.03)
}

func TestRefusals(t *testing.T) {
	picture := &scan.Picture{Image: sheet(2, 2000)}
	for _, o := range []scan.Options{{Width: 1000}, {Width: 1728, KeepSize: true}, {Resolution: dpi(300)}, {DPI: dpi(-1)}, {Threshold: 256}, {Threshold: 9, Dither: true}} {
		_, _, err := scan.Page(picture, &o)
		assert.ErrorIs(t, err, t4.ErrOptions)
	}
	picture.Image.(*image.Gray).Pix[0] = 0
	_, _, err := scan.Page(picture, nil) // it would be 1,660,235 rows
	assert.IsType(t, &t4.LimitError{}, err)
}

func Example() {
	file, err := os.Open("../../testimages/scan.png")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	picture, err := scan.Decode(file, t4.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	page, report, err := scan.Page(picture, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(page.Rect.Size(), report)
	// Output: (1728,647) scaled from 1654x660 to 1687x647 (true size), padded to 1728 wide
}
