package main

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"math"
	"math/bits"
	"path/filepath"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

// A rival decodes a damaged stream. The C tools are told all that they need.
type rival struct {
	name   string
	decode func(stream []byte, coding t4.Coding) *t4.Image // nil if it cannot
}

var rivals = []rival{
	{"t4fax", func(stream []byte, _ t4.Coding) *t4.Image {
		return must(t4.Decode(bytes.NewReader(stream))).(*t4.Image)
	}},
	{"g3topbm", func(stream []byte, coding t4.Coding) *t4.Image {
		if coding != t4.MH {
			return nil
		}
		// It makes the page as wide as the longest row, whatever it is told.
		wide := parsePBM(output(stream, "g3topbm", "-width", "1728"))
		page := bitmap.New(t4.WidthA4, wide.Rect.Dy())
		bitmap.Draw(page, wide, image.Point{})
		return page
	}},
	{"fax2tiff", func(stream []byte, coding t4.Coding) *t4.Image {
		save("damaged.g3", stream)
		output(nil, "fax2tiff", "-M", fmt.Sprint("-", int(coding)), "-o", "damaged.tif", "damaged.g3")
		return parsePBM(output(nil, "tifftopnm", "damaged.tif"))
	}},
}

// damage decodes damaged pages, and redraws the picture of docs/damage.md.
func (b *bench) damage() {
	const seeds = 3
	columns := []string{"Damage to each page"}
	for _, r := range rivals {
		columns = append(columns, r.name+" pixels", "rows")
	}
	heading(append(columns, "Best other to ours")...)
	for _, trial := range []struct {
		name         string
		coding       t4.Coding
		hits, length int
	}{
		{"MH, 40 flips", t4.MH, 40, 1},
		{"MH, 400 flips", t4.MH, 400, 1},
		{"MH, 40 bursts of 24 bits", t4.MH, 40, 24},
		{"MR, 40 flips", t4.MR, 40, 1},
		{"MR, 40 bursts of 24 bits", t4.MR, 40, 24},
	} {
		fmt.Printf("| %s ", trial.name)
		ours, best := 0.0, math.Inf(1)
		for i, r := range rivals {
			var pixels, rows float64
			for n := range seeds * len(b.pages) {
				page := b.pages[n/seeds]
				clean := must(t4.AppendEncode(nil, page, &t4.Options{Coding: trial.coding}))
				// fax2tiff adds rows for the RTC. That is not held against it.
				baseline := r.decode(clean, trial.coding)
				if baseline == nil {
					break
				}
				got := r.decode(testimages.Damage(clean, uint64(n), trial.hits, trial.length), trial.coding)
				pixels += float64(wrongPixels(got, baseline)) / seeds / float64(len(b.pages))
				rows += math.Abs(float64(got.Rect.Dy()-baseline.Rect.Dy())) / seeds / float64(len(b.pages))
			}
			if pixels == 0 && i > 0 {
				fmt.Print("| | ")
				continue
			}
			if fmt.Printf("| %.0f | %.1f ", pixels, rows); i == 0 {
				ours = pixels
			} else {
				best = min(best, pixels)
			}
		}
		fmt.Printf("| %.0fx |\n", best/ours)
	}
	b.drawDamage()
}

// wrongPixels counts the pixels that differ once the rows are lined up in the
// best way, so that a row more or less does not make all those below it wrong.
// Such a row costs its black pixels.
func wrongPixels(got, want *t4.Image) int {
	white := make([]byte, want.Stride)
	distance := func(a, b []byte) (n int) {
		if !bytes.Equal(a, b) {
			for i := range a {
				n += bits.OnesCount8(a[i] ^ b[i])
			}
		}
		return n
	}
	// above[j] and here[j] are the least cost of the first j rows of got.
	const far = math.MaxInt32 / 2
	height := got.Rect.Dy()
	slack := 8 + max(height-want.Rect.Dy(), want.Rect.Dy()-height)
	ink, above, here := make([]int, height), make([]int, height+1), make([]int, height+1)
	for j := range ink {
		ink[j] = distance(got.Row(j), white)
		above[j+1] = above[j] + ink[j]
	}
	for y := range want.Rect.Dy() {
		lost := distance(want.Row(y), white)
		here[0] = above[0] + lost
		for j := 1; j <= height; j++ {
			if here[j] = far; j >= y-slack && j <= y+slack {
				here[j] = min(above[j]+lost, here[j-1]+ink[j-1], above[j-1]+distance(want.Row(y), got.Row(j-1)))
			}
		}
		above, here = here, above
	}
	return above[height]
}

// drawDamage shows the same part of a damaged letter from each decoder.
func (b *bench) drawDamage() {
	stream := must(t4.AppendEncode(nil, testimages.Letter(1), nil))
	stream = testimages.Damage(testimages.Damage(stream, 1, 200, 1), 2, 40, 24)
	const width, height, gap = 560, 640, 6
	sheet := t4.NewImage(image.Rect(0, 0, len(rivals)*(width+gap)-gap, height))
	draw.Draw(sheet, sheet.Rect, image.Black, image.Point{}, draw.Src)
	for i, r := range rivals {
		area := image.Rect(0, 0, width, height).Add(image.Pt(i*(width+gap), 0))
		draw.Draw(sheet, area, r.decode(stream, t4.MH), image.Pt(950, 340), draw.Src)
	}
	save(filepath.Join(b.root, "docs/img/damage.png"), packedpng.Append(nil, sheet))
}
