package packedpng

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// A File is a PNG with its chunks read and its pixels still compressed.
type File struct {
	Width, Height int
	Resolution    t4.Resolution
	EXIF          []byte // the eXIf chunk, if any

	depth, colorType byte
	interlaced       bool
	palette, alpha   []byte // PLTE and tRNS
	pixels           [][]byte
	needed           [][]byte // the whole chunks that image/png must see
}

// Parse reads the chunks of a PNG and checks its size against the limits.
func Parse(data []byte, limits t4.Limits) (*File, error) {
	rest, ok := bytes.CutPrefix(data, []byte(Magic))
	if !ok {
		return nil, fmt.Errorf("%w: no signature", ErrFormat)
	}
	f := &File{needed: [][]byte{data[:len(Magic)]}}
	for name := ""; name != "IEND"; {
		chunk := rest
		var body []byte
		var intact bool
		var err error
		if name, body, rest, intact, err = nextChunk(chunk); err != nil {
			return nil, err
		}
		if name == "IHDR" && len(body) == headerLen && f.Width == 0 {
			// The size comes first: a file made to be huge may not get the rest right.
			if err := f.readHeader(body, limits); err != nil {
				return nil, err
			}
		} else if f.Width == 0 || name == "IHDR" {
			return nil, fmt.Errorf("%w: IHDR is not the first chunk, or not the only one", ErrFormat)
		}
		if critical := name[0]&0x20 == 0; critical || name == "tRNS" {
			if !intact {
				return nil, fmt.Errorf("%w: the checksum of chunk %q is wrong", ErrFormat, name)
			}
			f.needed = append(f.needed, chunk[:len(body)+chunkOverhead])
		}
		switch {
		case name == "IDAT":
			f.pixels = append(f.pixels, body)
		case name == "PLTE":
			f.palette = body
		case name == "tRNS":
			f.alpha = body
		case name == "eXIf" && intact:
			f.EXIF = body
		case name == "pHYs" && intact && len(body) == 9 && body[8] == 1:
			x, y := binary.BigEndian.Uint32(body), binary.BigEndian.Uint32(body[4:])
			f.Resolution = bitmap.FromDensity(float64(x), float64(y), bitmap.Metre)
		}
	}
	return f, nil
}

func (f *File) readHeader(body []byte, limits t4.Limits) error {
	width, height := int64(binary.BigEndian.Uint32(body)), int64(binary.BigEndian.Uint32(body[4:]))
	f.depth, f.colorType, f.interlaced = body[8], body[9], body[12] == 1
	check := limits.CheckGrey
	if f.packed() {
		check = limits.Check
	}
	if err := check(width, height); err != nil {
		return err
	}
	if width == 0 || height == 0 || body[10] != 0 || body[11] != 0 || body[12] > 1 {
		return fmt.Errorf("%w: bad IHDR", ErrFormat)
	}
	f.Width, f.Height = int(width), int(height)
	return nil
}

func (f *File) packed() bool {
	return f.depth == 1 && !f.interlaced && (f.colorType == colorGrey || f.colorType == colorPalette)
}

// Decode returns the pixels. A 1-bit file that is not interlaced gives a
// *t4.Image, in which the darker of its two colours is black.
func (f *File) Decode() (image.Image, error) {
	size := 0
	for _, part := range f.pixels {
		size += len(part)
	}
	const bestRatio = 1032 // of deflate
	if int64(f.Width)*int64(f.Height)*int64(f.depth)/8/bestRatio > int64(size) {
		return nil, errCutOff
	}
	bounds := image.Rect(0, 0, f.Width, f.Height)
	switch {
	case f.packed():
		black, err := f.blackValues()
		if err != nil {
			return nil, err
		}
		m := t4.NewImage(bounds)
		return m, f.readRows(m.Stride, func(y int, row []byte) { packRow(m.Row(y), row, f.Width, black) })
	case f.depth == 8 && f.colorType == colorGrey && !f.interlaced && f.alpha == nil:
		m := image.NewGray(bounds)
		return m, f.readRows(m.Stride, func(y int, row []byte) { copy(m.Pix[y*m.Stride:], row) })
	}
	parts := make([]io.Reader, len(f.needed))
	for i, chunk := range f.needed {
		parts[i] = bytes.NewReader(chunk)
	}
	m, err := png.Decode(io.MultiReader(parts...))
	return m, describe(err)
}

// blackValues says which of the two values of a 1-bit file are black.
func (f *File) blackValues() (black [2]bool, err error) {
	grey := [2]int{0, 0xFF}
	switch {
	case f.colorType == colorPalette && len(f.palette) < 3:
		return black, fmt.Errorf("%w: no palette", ErrFormat)
	case f.colorType == colorPalette:
		for i := range grey {
			c := f.palette[min(3*i, len(f.palette)-3):]
			grey[i] = int(bitmap.Luma(c[0], c[1], c[2]))
			if i < len(f.alpha) {
				grey[i] = 0xFF - (0xFF-grey[i])*int(f.alpha[i])/0xFF
			}
		}
	case len(f.alpha) == 2:
		grey[f.alpha[1]&1] = 0xFF
	}
	return bitmap.BlackOfTwo(uint8(grey[0]), uint8(grey[1])), nil
}

func packRow(dst, src []byte, width int, black [2]bool) {
	switch black {
	case [2]bool{true, false}:
		bitmap.InvertRow(dst, src, width)
	case [2]bool{false, true}:
		copy(dst, src)
		bitmap.ClearPadding(dst, width)
	case [2]bool{true, true}:
		bitmap.InvertRow(dst, dst, width)
	}
}

// readRows inflates and unfilters rows of n bytes, and passes each to store.
func (f *File) readRows(n int, store func(y int, row []byte)) error {
	in, err := zlib.NewReader(bytes.NewReader(bytes.Join(f.pixels, nil)))
	if err != nil {
		return describe(err)
	}
	row, above := make([]byte, 1+n), make([]byte, 1+n)
	for y := range f.Height {
		if _, err := io.ReadFull(in, row); err != nil {
			return describe(err)
		}
		if row[0] > filterPaeth {
			return fmt.Errorf("%w: unknown row filter", ErrFormat)
		}
		unfilter(row[0], row[1:], above[1:])
		store(y, row[1:])
		row, above = above, row
	}
	// Reading the end checks the checksum.
	if _, err := io.ReadFull(in, row[:1]); err == nil {
		return fmt.Errorf("%w: more pixels than its size says", ErrFormat)
	} else if err != io.EOF {
		return describe(err)
	}
	return nil
}

func describe(err error) error {
	switch {
	case err == nil:
		return nil
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return errCutOff
	}
	return fmt.Errorf("%w: %v", ErrFormat, err)
}
