package packedpng

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"image"
	"image/png"
	"math"
	"slices"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// Append appends m, whose padding is white, to dst as a 1-bit grey PNG.
func Append(dst []byte, m *t4.Image) []byte {
	be := binary.BigEndian
	dst = appendChunk(append(dst, Magic...), "IHDR", func(b []byte) []byte {
		b = be.AppendUint32(be.AppendUint32(b, uint32(m.Rect.Dx())), uint32(m.Rect.Dy()))
		return append(b, 1, colorGrey, 0, 0, 0)
	})
	if m.Resolution.Known() {
		dst = appendResolution(dst, m.Resolution)
	}
	dst = appendChunk(dst, "IDAT", func(b []byte) []byte { return appendPixels(b, m) })
	return appendChunk(dst, "IEND", func(b []byte) []byte { return b })
}

func appendResolution(dst []byte, r t4.Resolution) []byte {
	return appendChunk(dst, "pHYs", func(b []byte) []byte {
		b = binary.BigEndian.AppendUint32(b, uint32(math.Round(r.X/bitmap.Metre)))
		return append(binary.BigEndian.AppendUint32(b, uint32(math.Round(r.Y/bitmap.Metre))), 1)
	})
}

// Encode returns any picture as image/png writes it, but with a resolution.
func Encode(m image.Image, r t4.Resolution) ([]byte, error) {
	var file bytes.Buffer
	if err := png.Encode(&file, m); err != nil {
		return nil, err
	}
	return slices.Insert(file.Bytes(), len(Magic)+chunkOverhead+headerLen, appendResolution(nil, r)...), nil
}

// appendPixels appends the zlib stream. Every row has the Up filter, which
// leaves zeros wherever a fax is like the row above.
func appendPixels(dst []byte, m *t4.Image) []byte {
	n := (m.Rect.Dx() + 7) / 8
	z := newDeflater(append(dst, 0x78, 0x01), 1+n)
	sum := adler32.New()
	// PNG's grey is the negative of a fax, so row minus above is, in the fax's
	// bytes, above minus row; and the zeros above the first row are black.
	above := make([]byte, n)
	for i := range above {
		above[i] = 0xFF
	}
	lines, done := make([]byte, 0, z.back+chunkSize+1+n+8), 0
	for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
		lines = append(lines, filterUp)[:len(lines)+1+n]
		subtract(lines[len(lines)-n:], above, m.Row(y))
		above = m.Row(y)
		if len(lines)-done >= chunkSize || y == m.Rect.Max.Y-1 {
			sum.Write(lines[done:])
			z.add(lines, done)
			done = copy(lines, lines[max(len(lines)-z.back, 0):])
			lines = lines[:done]
		}
	}
	return sum.Sum(z.finish())
}
