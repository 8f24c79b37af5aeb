package scan

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"io"
	"io/fs"

	"golang.org/x/image/webp"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/internal/pnm"
	"github.com/t4fax/t4fax/internal/sniff"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/tiff"
)

// A Picture is an image, and what its file says of how to show it.
type Picture struct {
	Image image.Image
	// Resolution is that of Image as it is stored, or zero. For a *t4.Image,
	// zero means the image's own.
	Resolution t4.Resolution
	// Orientation is the tag of that name in EXIF and TIFF. 0 and 1 are upright.
	Orientation int
}

// Decode reads the first picture of a PNG, JPEG, GIF, BMP, WebP, TIFF, PBM, PGM
// or PPM file. It checks the size against the limits before it allocates.
//
// A format that it knows but does not read gives an errors.ErrUnsupported, and
// any other image.ErrFormat.
func Decode(r io.Reader, limits t4.Limits) (*Picture, error) {
	data, err := readAll(r)
	if err != nil {
		return nil, err
	}
	p := new(Picture)
	switch kind := sniff.Detect(data); kind {
	case sniff.PNG:
		err = p.decodePNG(data, limits)
	case sniff.JPEG:
		p.readJPEGMetadata(data)
		p.Image, err = decodeWithin(limits, kind, data, jpeg.DecodeConfig, jpeg.Decode)
	case sniff.GIF:
		p.Image, err = decodeWithin(limits, kind, data, gif.DecodeConfig, gif.Decode)
	case sniff.WebP:
		p.readWebPMetadata(data)
		p.Image, err = decodeWithin(limits, kind, data, webp.DecodeConfig, webp.Decode)
		if err == nil {
			expandLuma(p.Image)
		}
	case sniff.BMP:
		err = p.decodeBMP(data, limits)
	case sniff.PNM:
		p.Image, err = pnm.NewReader(bytes.NewReader(data), int64(len(data)), limits).Next()
	case sniff.TIFF:
		var file *tiff.Reader
		if file, err = tiff.NewReader(bytes.NewReader(data), int64(len(data)), &tiff.ReadOptions{Limits: limits}); err == nil {
			return FromTIFF(file, 0)
		}
	case sniff.Unknown, sniff.MHC:
		err = image.ErrFormat
	default:
		err = &sniff.UnsupportedError{Kind: kind}
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// FromTIFF returns page i of a TIFF file, counted from 0.
func FromTIFF(file *tiff.Reader, i int) (*Picture, error) {
	m, info, err := file.Picture(i)
	if err != nil {
		return nil, err
	}
	return &Picture{m, info.Resolution, info.Orientation}, nil
}

// readAll is io.ReadAll, but allocates only once if r knows its size.
func readAll(r io.Reader) ([]byte, error) {
	var size int64
	switch r := r.(type) {
	case interface{ Size() int64 }:
		size = r.Size()
	case fs.File:
		if info, err := r.Stat(); err == nil {
			size = info.Size()
		}
	}
	buf := bytes.NewBuffer(make([]byte, 0, min(max(size, 0), 1<<30)+bytes.MinRead))
	_, err := buf.ReadFrom(r)
	return buf.Bytes(), err
}

func (p *Picture) decodePNG(data []byte, limits t4.Limits) error {
	file, err := packedpng.Parse(data, limits)
	if err != nil {
		return err
	}
	p.Resolution = file.Resolution
	p.readEXIF(file.EXIF)
	p.Image, err = file.Decode()
	return err
}

// decodeWithin decodes a picture if its size is within the limits.
func decodeWithin(limits t4.Limits, kind sniff.Kind, data []byte,
	decodeConfig func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error),
) (image.Image, error) {
	config, err := decodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, describe(kind, err)
	}
	if err := limits.CheckGrey(int64(config.Width), int64(config.Height)); err != nil {
		return nil, err
	}
	// Do not allocate for more pixels than the file could hold.
	if most := map[sniff.Kind]int64{sniff.JPEG: 8 * 64, sniff.BMP: 8}[kind]; most > 0 && int64(config.Width)*int64(config.Height)/most > int64(len(data)) {
		return nil, describe(kind, io.ErrUnexpectedEOF)
	}
	in := bytes.NewReader(data)
	m, err := decode(in)
	// Two decoders have other words for a file that lacks its end.
	end := map[sniff.Kind]string{sniff.JPEG: "\xFF\xD9", sniff.GIF: "\x00;"}[kind]
	if err != nil && in.Len() == 0 && !bytes.HasSuffix(data, []byte(end)) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, describe(kind, err)
	}
	return m, nil
}

func describe(kind sniff.Kind, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s is cut off: %w", kind, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("the %s cannot be read: %w", kind, err)
}

// expandLuma stretches the luma of a lossy WebP, which runs from 16 to 235 as in
// video, to the full range that image.YCbCr is taken to have.
func expandLuma(m image.Image) {
	var luma []byte
	switch m := m.(type) {
	case *image.YCbCr:
		luma = m.Y
	case *image.NYCbCrA:
		luma = m.Y
	}
	for i, y := range luma {
		luma[i] = clamp((int32(y) - 16) * 0xFF / (235 - 16))
	}
}
