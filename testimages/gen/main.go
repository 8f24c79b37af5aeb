// Gen writes the samples in testimages and the picture of docs/scans.md. Run it
// with "go generate ./testimages".
package main

import (
	"image"
	"image/draw"
	"log"
	"os"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/scan"
	"github.com/t4fax/t4fax/testimages"
)

func main() {
	// The top of a scan, in 16 greys, is small enough to keep in the repository.
	const dpi = 200
	full := testimages.Scan(1, dpi)
	top := full.SubImage(image.Rect(0, 0, full.Rect.Dx(), 33*dpi/10)).(*image.Gray)
	for i, v := range top.Pix {
		top.Pix[i] = v / 16 * 17
	}
	resolution := t4.Resolution{X: dpi, Y: dpi}
	write("scan.png", must(packedpng.Encode(top, resolution)))
	write("letter.g3", must(t4.AppendEncode(nil, testimages.Letter(1), nil)))

	// The scan, the same cut at mid-grey, and its page, one above the other.
	page, _, err := scan.Page(&scan.Picture{Image: top, Resolution: resolution}, nil)
	if err != nil {
		log.Fatal(err)
	}
	const height = 490
	sheet := image.NewGray(image.Rect(0, 0, top.Rect.Dx(), 3*height))
	for i, m := range []image.Image{top, t4.Convert(top), page} {
		corner := image.Pt((m.Bounds().Dx()-sheet.Rect.Dx())/2, 70)
		draw.Draw(sheet, image.Rect(0, i*height, sheet.Rect.Dx(), (i+1)*height-4), m, corner, draw.Src)
	}
	write("../docs/img/scan.png", must(packedpng.Encode(sheet, resolution)))
}

func write(name string, data []byte) {
	if err := os.WriteFile(name, data, 0o666); err != nil {
		log.Fatal(err)
	}
}

func must(data []byte, err error) []byte {
	if err != nil {
		log.Fatal(err)
	}
	return data
}
