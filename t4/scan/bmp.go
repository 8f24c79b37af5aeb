package scan

import (
	"encoding/binary"
	"io"

	"golang.org/x/image/bmp"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/internal/sniff"
	"github.com/t4fax/t4fax/t4"
)

// Offsets in a BMP's headers.
const (
	bmpPixels      = 10
	bmpInfoSize    = 14
	bmpWidth       = 18
	bmpHeight      = 22
	bmpDepth       = 28
	bmpCompression = 30
	bmpDensity     = 38
	bmpHeaderLen   = 54

	bmpRLE8 = 1
)

func (p *Picture) decodeBMP(data []byte, limits t4.Limits) (err error) {
	le := binary.LittleEndian
	if len(data) >= bmpHeaderLen && le.Uint32(data[bmpInfoSize:]) >= bmpHeaderLen-bmpInfoSize {
		x, y := le.Uint32(data[bmpDensity:]), le.Uint32(data[bmpDensity+4:])
		p.Resolution = bitmap.FromDensity(float64(x), float64(y), bitmap.Metre)
		if le.Uint32(data[bmpCompression:]) == bmpRLE8 && le.Uint16(data[bmpDepth:]) == 8 {
			if data, err = expandRLE8(data, limits); err != nil {
				return err
			}
		}
	}
	p.Image, err = decodeWithin(limits, sniff.BMP, data, bmp.DecodeConfig, bmp.Decode)
	return err
}

// expandRLE8 returns a BMP without the run-length coding, which ImageMagick uses
// for grey pictures and golang.org/x/image/bmp does not read.
func expandRLE8(data []byte, limits t4.Limits) ([]byte, error) {
	le := binary.LittleEndian
	width, height := int64(le.Uint32(data[bmpWidth:])), int64(le.Uint32(data[bmpHeight:]))
	if err := limits.CheckGrey(width, height); err != nil {
		return nil, err
	}
	cutOff := describe(sniff.BMP, io.ErrUnexpectedEOF)
	start, stride := int64(le.Uint32(data[bmpPixels:])), (width+3)&^3
	if start < bmpHeaderLen || start > int64(len(data)) {
		return nil, cutOff
	}
	out := make([]byte, start+stride*height)
	copy(out, data[:start])
	le.PutUint32(out[bmpCompression:], 0)

	const endOfRow, endOfPicture, move = 0, 1, 2
	var x, y int64
	row := func() []byte { return out[start+y*stride:][min(x, width):width] }
	for in := data[start:]; y < height; {
		if len(in) < 2 {
			return nil, cutOff
		}
		count, value := int(in[0]), in[1]
		switch in = in[2:]; {
		case count > 0:
			run := row()
			for i := range min(count, len(run)) {
				run[i] = value
			}
			x += int64(count)
		case value == endOfRow:
			x, y = 0, y+1
		case value == endOfPicture:
			return out, nil
		case len(in) < (int(value)+1)&^1:
			return nil, cutOff
		case value == move:
			x, y, in = x+int64(in[0]), y+int64(in[1]), in[2:]
		default: // so many plain pixels, padded to an even number
			copy(row(), in[:value])
			x, in = x+int64(value), in[(int(value)+1)&^1:]
		}
	}
	return out, nil
}
