// Package packedpng reads and writes 1-bit PNG without unpacking its pixels,
// which image/png does at a byte a pixel and many times the cost of the fax
// coding. It reads 8-bit grey too, the usual kind of scan. For other kinds it
// reads the header and leaves the pixels to image/png.
package packedpng

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// Magic is how a PNG starts.
const Magic = "\x89PNG\r\n\x1a\n"

// ErrFormat is wrapped by errors about a file that is not valid PNG.
var ErrFormat = errors.New("invalid PNG")

var errCutOff = fmt.Errorf("the PNG is cut off: %w", io.ErrUnexpectedEOF)

// Colour types and row filters (PNG, 11.2.2 and 9.2).
const (
	colorGrey    = 0
	colorPalette = 3

	filterNone    = 0
	filterSub     = 1
	filterUp      = 2
	filterAverage = 3
	filterPaeth   = 4
)

const (
	chunkOverhead = 12 // length, name and checksum
	headerLen     = 13 // the body of IHDR
)

// nextChunk splits the first chunk off data. intact says that its checksum holds.
func nextChunk(data []byte) (name string, body, rest []byte, intact bool, err error) {
	if len(data) < chunkOverhead || uint64(binary.BigEndian.Uint32(data)) > uint64(len(data)-chunkOverhead) {
		return "", nil, nil, false, errCutOff
	}
	end := 8 + int(binary.BigEndian.Uint32(data))
	intact = crc32.ChecksumIEEE(data[4:end]) == binary.BigEndian.Uint32(data[end:])
	return string(data[4:8]), data[8:end], data[end+4:], intact, nil
}

// appendChunk appends a chunk whose body is what fill appends.
func appendChunk(dst []byte, name string, fill func([]byte) []byte) []byte {
	start := len(dst)
	dst = fill(append(append(dst, 0, 0, 0, 0), name...))
	binary.BigEndian.PutUint32(dst[start:], uint32(len(dst)-start-8))
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start+4:]))
}
