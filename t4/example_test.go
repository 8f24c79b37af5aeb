package t4_test

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"io"
	"log"
	"os"

	"github.com/t4fax/t4fax/t4"
)

// With the package imported, image.Decode reads a fax.
func Example() {
	file, err := os.Open("../testimages/letter.g3")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	m, format, err := image.Decode(file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(format, m.Bounds(), len(m.(*t4.Image).Damage))
	// Output: g3 (0,0)-(1728,2292) 0
}

func ExampleEncode() {
	page := t4.NewImage(image.Rect(0, 0, t4.WidthA4, 100))
	draw.Draw(page, image.Rect(100, 20, 300, 80), image.Black, image.Point{}, draw.Src)
	for _, coding := range []t4.Coding{t4.MH, t4.MR, t4.MMR} {
		var stream bytes.Buffer
		if err := t4.Encode(&stream, page, &t4.Options{Coding: coding}); err != nil {
			log.Fatal(err)
		}
		fmt.Println(coding, stream.Len(), "bytes")
	}
	// Output:
	// MH 598 bytes
	// MR 407 bytes
	// MMR 35 bytes
}

func ExampleDecodeInto() {
	stream, err := os.ReadFile("../testimages/letter.g3")
	if err != nil {
		log.Fatal(err)
	}
	stream[20] ^= 0x04 // a line error

	var page t4.Image // can be used again for the next page
	if err := t4.DecodeInto(&page, stream, nil); err != nil {
		log.Fatal(err)
	}
	for _, d := range page.Damage {
		fmt.Println("repaired row", d.Row)
	}
	fmt.Println(t4.DecodeInto(&page, stream, &t4.Options{Strict: true}))
	// Output:
	// repaired row 5
	// t4: row 5, bit 174: row is too short
}

// A Reader and a Writer recode a page without ever holding it.
func ExampleReader() {
	file, err := os.Open("../testimages/letter.g3")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	r := t4.NewReader(file, nil)
	format, err := r.NextPage()
	if err != nil {
		log.Fatal(err)
	}
	var out bytes.Buffer
	w, err := t4.NewWriter(&out, &t4.Options{Coding: t4.MMR, Width: format.Width})
	if err != nil {
		log.Fatal(err)
	}
	for row := make([]byte, (format.Width+7)/8); err == nil; {
		if err = r.ReadRow(row); err == nil {
			err = w.WriteRow(row)
		}
	}
	if err != io.EOF {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	config, _ := t4.DecodeConfig(&out)
	fmt.Println(format.Coding, "to MMR:", config.Width, config.Height)
	// Output: MH to MMR: 1728 2292
}
