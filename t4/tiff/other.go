package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	xtiff "golang.org/x/image/tiff"

	"github.com/t4fax/t4fax/internal/bitio"
	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// Pages that are not fax-coded go to golang.org/x/image/tiff. It reads only the
// first page of a tidy classic TIFF, so it is shown a view of the file with a
// new header and a directory made for it. Pixel formats that it lacks are
// described to it as plain bytes, and unpacked here.

type unsupportedError string

func (e unsupportedError) Error() string { return "tiff: " + string(e) + " is not supported" }
func (unsupportedError) Unwrap() error   { return errors.ErrUnsupported }

func (r *Reader) decodeOther(d *directory, info Info) (image.Image, error) {
	depth, samples := d.int(tagBitsPerSample, 1), d.int(tagSamplesPerPixel, 1)
	photometric, predictor := d.int(tagPhotometric, whiteIsZero), d.int(tagPredictor, 1)
	switch {
	case info.Compression == 6 || info.Compression == 7:
		return nil, unsupportedError("JPEG compression")
	case !slices.Contains([]int{1, 2, 4, 8, 16}, depth) || samples > 4 || d.int(tagSampleFormat, 1) != 1:
		return nil, unsupportedError(fmt.Sprintf("a pixel of %d samples of %d bits, or of signed ones,", samples, depth))
	case samples > 1 && d.int(tagPlanarConfig, 1) != 1:
		return nil, unsupportedError("colour in separate planes")
	}
	check := r.opt.Limits.CheckGrey
	if depth*samples == 1 {
		check = r.opt.Limits.Check
	}
	if err := check(int64(info.Width), int64(info.Height)); err != nil {
		return nil, err
	}
	l, err := r.readLayout(d, info, depth*samples)
	if err != nil {
		return nil, err
	}

	v := view{layout: l, compression: info.Compression, depth: depth, samples: samples, photometric: photometric, predictor: predictor}
	packed := depth < 8 && samples == 1
	greyAlpha := depth == 8 && samples == 2 && photometric == blackIsZero && !l.tiled
	cmyk := depth == 8 && samples == 4 && photometric == separated
	switch {
	case packed && l.tiled && l.block.X*depth%64 != 0:
		packed = false // x/image wants eight bytes across a tile, but reads 1 bit itself
	case packed || greyAlpha:
		v.depth, v.samples, v.photometric, v.predictor = 8, 1, blackIsZero, 1
		v.page.X, v.block.X = (l.page.X*depth*samples+7)/8, (l.block.X*depth*samples+7)/8
	case cmyk:
		v.photometric = rgb
	}
	m, err := v.decode(d)
	switch {
	case err != nil:
		return nil, err
	case packed:
		return unpack(d, m.(*image.Gray), info.Width, depth, photometric), nil
	case greyAlpha:
		return flatten(m.(*image.Gray), predictor == 2, d.int(tagExtraSamples, 0)), nil
	case cmyk:
		if ink, ok := m.(*image.NRGBA); ok {
			return (*image.CMYK)(ink), nil
		}
		return nil, unsupportedError("CMYK with extra samples")
	case depth == 1:
		return t4.Convert(m), nil
	}
	return m, nil
}

// A view describes a page to golang.org/x/image/tiff.
type view struct {
	layout
	compression, depth, samples, photometric, predictor int
}

func (v *view) decode(d *directory) (image.Image, error) {
	var offsets, counts []uint64
	for _, b := range v.blocks {
		if b.size == 0 {
			return nil, fmt.Errorf("%w: the page's data lies past the end of the file: %w", ErrFormat, io.ErrUnexpectedEOF)
		}
		if v.compression == compressionNone { // x/image refuses counts that are too large
			b.size = min(b.size, uint64(v.block.Y)*uint64((v.block.X*v.depth*v.samples+7)/8))
		}
		offsets, counts = append(offsets, b.offset), append(counts, b.size)
	}
	const unassociatedAlpha = 2
	fields := []field{
		long(tagImageWidth, v.page.X),
		long(tagImageLength, v.page.Y),
		{tagBitsPerSample, typeShort, slices.Repeat([]uint64{uint64(v.depth)}, v.samples)},
		short(tagCompression, v.compression),
		short(tagPhotometric, v.photometric),
		short(tagPredictor, v.predictor),
		short(tagExtraSamples, d.int(tagExtraSamples, unassociatedAlpha)),
	}
	if v.tiled {
		fields = append(fields, long(tagTileWidth, v.block.X), long(tagTileLength, v.block.Y),
			field{tagTileOffsets, typeLong, offsets}, field{tagTileByteCounts, typeLong, counts})
	} else {
		fields = append(fields, long(tagRowsPerStrip, v.block.Y),
			field{tagStripOffsets, typeLong, offsets}, field{tagStripByteCounts, typeLong, counts})
	}
	if v.photometric == paletted {
		fields = append(fields, field{tagColorMap, typeShort, d.ints(tagColorMap, 3<<8)})
	}

	order, header := d.order.(binary.AppendByteOrder), []byte("II")
	if d.order == binary.BigEndian {
		header[0], header[1] = 'M', 'M'
	}
	f := &overlay{file: d.file, reverse: d.int(tagFillOrder, fillMSB) == fillLSB}
	f.header = order.AppendUint32(order.AppendUint16(header, 42), uint32(d.size))
	f.trailer = marshal(order, d.size, fields)
	size := d.size + int64(len(f.trailer))
	if size > math.MaxUint32 {
		return nil, unsupportedError("a page that is not fax-coded, in a file over 4 GB,")
	}
	m, err := xtiff.Decode(io.NewSectionReader(f, 0, size))
	if feature := xtiff.UnsupportedError(""); errors.As(err, &feature) {
		return nil, unsupportedError(feature)
	} else if err != nil {
		return nil, invalid("%s", strings.TrimPrefix(err.Error(), "tiff: invalid format: "))
	}
	return m, nil
}

// An overlay is a file with its header replaced and a directory added. Each read
// is of one of the three.
type overlay struct {
	*file
	header, trailer []byte
	reverse         bool // the data has FillOrder 2, whatever its compression
}

func (o *overlay) ReadAt(p []byte, offset int64) (int, error) {
	switch {
	case offset < int64(len(o.header)):
		return bytes.NewReader(o.header).ReadAt(p, offset)
	case offset >= o.size:
		return bytes.NewReader(o.trailer).ReadAt(p, offset-o.size)
	}
	n, err := o.src.ReadAt(p, offset)
	if o.reverse {
		bitio.Reverse(p[:n])
	}
	return n, err
}

// unpack makes a picture of rows of 1, 2 or 4 bits a pixel.
func unpack(d *directory, rows *image.Gray, width, depth, photometric int) image.Image {
	bounds := image.Rect(0, 0, width, rows.Rect.Dy())
	if depth == 1 {
		m := &t4.Image{Pix: rows.Pix, Stride: rows.Stride, Rect: bounds}
		if zeroIsBlack(d) {
			bitmap.Invert(m)
		}
		for y := range bounds.Dy() {
			bitmap.ClearPadding(m.Row(y), width)
		}
		return m
	}
	levels := 1 << depth
	colors, colorMap := make(color.Palette, levels), d.ints(tagColorMap, 3*levels)
	for i := range colors {
		switch grey := uint8(i * 0xFF / (levels - 1)); {
		case photometric == paletted && len(colorMap) == 3*levels:
			colors[i] = color.RGBA64{R: uint16(colorMap[i]), G: uint16(colorMap[levels+i]), B: uint16(colorMap[2*levels+i]), A: 0xFFFF}
		case photometric == whiteIsZero:
			colors[i] = color.Gray{Y: ^grey}
		default:
			colors[i] = color.Gray{Y: grey}
		}
	}
	m := image.NewPaletted(bounds, colors)
	for y := range bounds.Dy() {
		row := rows.Pix[y*rows.Stride:][:rows.Stride]
		for x := range width {
			m.Pix[y*m.Stride+x] = byte(bitio.Peek(row, x*depth) >> (64 - depth))
		}
	}
	return m
}

// flatten lays rows of grey and alpha bytes on white.
func flatten(rows *image.Gray, differenced bool, extraSample int) *image.Gray {
	const associatedAlpha = 1
	m := image.NewGray(image.Rect(0, 0, rows.Rect.Dx()/2, rows.Rect.Dy()))
	for y := range m.Rect.Dy() {
		row := rows.Pix[y*rows.Stride:][:rows.Stride]
		for i := 2; differenced && i < len(row); i++ {
			row[i] += row[i-2]
		}
		for x := range m.Rect.Dx() {
			grey, alpha := int(row[2*x]), int(row[2*x+1])
			if extraSample != associatedAlpha {
				grey = grey * alpha / 0xFF
			}
			m.Pix[y*m.Stride+x] = uint8(min(grey+0xFF-alpha, 0xFF))
		}
	}
	return m
}
