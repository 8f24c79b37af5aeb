package main

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"os"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/tiff"
	"github.com/t4fax/t4fax/testimages"
)

// versus returns the median times of our command and of a pipeline, each writing
// a new file. Ours names its own; theirs goes to standard output.
func versus(rounds int, ours, ourFile, theirFile string, theirs ...string) (ourTime, theirTime float64) {
	times := race(rounds,
		func() { os.Remove(ourFile); os.Remove(theirFile) },
		func() { pipeline("", ours) },
		func() { pipeline(theirFile, theirs...) })
	return median(times[1]), median(times[2])
}

// process times whole commands on each CCITT page.
func (b *bench) process() {
	var decode, encode [2]float64
	var ourPNGs, theirPNGs int64
	worst := 0.0
	for _, page := range b.pages {
		save("a.g3", output(pbm(page), "pbmtog3"))
		save("b.png", output(pbm(page), "pnmtopng"))
		ours, theirs := versus(21, "./t4fax decode a.g3", "a.png", "netpbm.png", "g3topbm a.g3", "pnmtopng")
		decode[0], decode[1] = decode[0]+ours, decode[1]+theirs
		ours, theirs = versus(21, "./t4fax encode b.png", "b.g3", "netpbm.g3", "pngtopnm b.png", "pbmtog3")
		encode[0], encode[1] = encode[0]+ours, encode[1]+theirs

		same(parsePBM(output(nil, "pngtopnm", "a.png")), page)
		same(parsePBM(output(nil, "g3topbm", "b.g3")), page)
		ourPNGs, theirPNGs = ourPNGs+fileSize("a.png"), theirPNGs+fileSize("netpbm.png")
		worst = max(worst, float64(fileSize("a.png"))/float64(fileSize("netpbm.png")))
	}
	n := float64(len(b.pages))
	heading("Command", "ms a page", "Against", "ms a page", "Ratio")
	fmt.Printf("| `t4fax decode a.g3` | %.1f | `g3topbm \\| pnmtopng` | %.1f | %.1fx |\n", decode[0]/n, decode[1]/n, decode[1]/decode[0])
	fmt.Printf("| `t4fax encode a.png` | %.1f | `pngtopnm \\| pbmtog3` | %.1f | %.1fx |\n", encode[0]/n, encode[1]/n, encode[1]/encode[0])
	fmt.Printf("\nOur PNGs are %.1f%% of the size of pnmtopng's, and %.1f%% on the worst page.\n", 100*float64(ourPNGs)/float64(theirPNGs), 100*worst)

	save("empty.go", []byte("package main\n\nfunc main() {}\n"))
	output(nil, "go", "build", "empty.go")
	times := race(101, func() { pipeline("", "./empty") }, func() { pipeline("", "./t4fax --version") })
	fmt.Printf("An empty Go program takes %.1f ms, and `t4fax --version` %.1f ms.\n", median(times[0]), median(times[1]))
}

// scan times grey pictures.
func (b *bench) scan() {
	heading("Picture", "t4fax ms", "Peak MB", "ImageMagick ms", "Ratio")
	report := func(name, file, geometry string) {
		command := "./t4fax encode -o ours.g3 " + file
		ours, theirs := versus(7, command, "ours.g3", "theirs.g3", "convert "+file+" -resize "+geometry+
			" -background white -gravity center -extent 1728x -threshold 50% g3:-")
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.1fx |\n", name, ours, peakMB(command), theirs, theirs/ours)
	}
	save("scan.png", must(packedpng.Encode(testimages.Scan(1, 300), t4.Resolution{X: 300, Y: 300})))
	report("A4, 300 dpi, grey PNG", "scan.png", "1686x2292!")

	grey := testimages.Scan(1, 726).SubImage(image.Rect(0, 0, 6000, 8000)).(*image.Gray)
	photo := image.NewYCbCr(grey.Rect, image.YCbCrSubsampleRatio420)
	photo.Y, photo.YStride = grey.Pix, grey.Stride
	for i := range photo.Cb {
		photo.Cb[i], photo.Cr[i] = 118, 134
	}
	var file bytes.Buffer
	check(jpeg.Encode(&file, photo, &jpeg.Options{Quality: 92}))
	save("photo.jpg", file.Bytes())
	// Debian's ImageMagick may refuse a picture this large, so it is left out.
	command := "./t4fax encode -o ours.g3 photo.jpg"
	fmt.Printf("| 48-megapixel colour JPEG | %.0f | %.0f | | |\n", median(race(3, func() { pipeline("", command) })[0]), peakMB(command))
}

// scale times long documents and a huge page.
func (b *bench) scale() {
	heading("Work", "ms", "Peak MB")
	var commands []string
	for _, n := range []int{50, 500} {
		pages := make([]*t4.Image, n)
		for i := range pages {
			pages[i] = b.pages[i%len(b.pages)]
		}
		saveTIFF(fmt.Sprint(n, ".tif"), t4.MH, pages...)
		commands = append(commands, fmt.Sprintf("./t4fax decode %d.tif -o %[1]d.pdf", n))
	}
	short, long := versus(9, commands[0], "50.pdf", "500.pdf", commands[1])
	fmt.Printf("| TIFF to PDF, 50 pages | %.0f | %.0f |\n", short, peakMB(commands[0]))
	fmt.Printf("| TIFF to PDF, 500 pages | %.0f (%.1f times as long) | %.0f |\n", long, long/short, peakMB(commands[1]))

	huge := t4.NewImage(image.Rect(0, 0, 10000, 13000))
	for y := range huge.Rect.Dy() {
		for row, i := huge.Row(y), y/2376*6; len(row) > 0; i++ {
			row = row[copy(row, b.pages[i%len(b.pages)].Row(y%2376)):]
		}
	}
	saveTIFF("huge.tif", t4.MMR, huge)
	ours, theirs := "./t4fax decode huge.tif -o huge.pbm", "tiffcp -c none huge.tif plain.tif"
	ourTime, theirTime := versus(9, ours, "huge.pbm", "plain.tif", theirs)
	same(parsePBM(must(os.ReadFile("huge.pbm"))), huge)
	fmt.Printf("| 10000x13000 MMR page to PBM | %.0f | %.0f |\n", ourTime, peakMB(ours))
	fmt.Printf("| The same by `tiffcp -c none` | %.0f (%.1f times as long) | %.0f |\n", theirTime, theirTime/ourTime, peakMB(theirs))
}

func saveTIFF(name string, coding t4.Coding, pages ...*t4.Image) {
	var file bytes.Buffer
	check(tiff.Encode(&file, pages, &tiff.Options{Coding: coding}))
	save(name, file.Bytes())
}
