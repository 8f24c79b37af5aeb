package mh

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A Row lists where each run of a scan line ends. Runs alternate, white first,
// so a row that starts with black starts with 0. The other values rise, and the
// last is the width:
//
//	pixels  ..###.##   Row{2, 5, 6, 8}
//	pixels  ##......   Row{0, 2, 8}
//
// All values but the last are what T.4 calls changing elements.
type Row []int32

// Width returns the number of pixels in r.
func (r Row) Width() int {
	if len(r) == 0 {
		return 0
	}
	return int(r[len(r)-1])
}

// EndRun returns r with its next run ending at x. An empty run joins the runs
// on its two sides instead, so that the values keep rising.
func (r Row) EndRun(x int32) Row {
	if n := len(r); n > 0 && r[n-1] == x {
		return r[:n-1]
	}
	return append(r, x)
}

// Extract returns the runs of the first width pixels, reusing dst's storage.
// Pixels are packed eight to a byte, the leftmost in the high bit, 1 for black.
func Extract(dst Row, pixels []byte, width int) Row {
	dst = slices.Grow(dst[:0], width+changesSlack)
	dst = dst[:changes(dst[:cap(dst)], pixels[:(width+7)/8])]
	for len(dst) > 0 && int(dst[len(dst)-1]) >= width {
		dst = dst[:len(dst)-1] // a change in the padding of the last byte
	}
	return append(dst, int32(width))
}

// changesSlack is the room that changes may use beyond a row's width.
const changesSlack = 128

// changes stores the positions of the pixels that differ from the one before,
// and returns their number. It may report one more, just past the last byte.
func changes(dst []int32, pixels []byte) int {
	n := 0
	var before uint64 // the pixel left of the word, in the high bit
	for i := 0; i < len(pixels); i += 8 {
		var word uint64
		if i+8 <= len(pixels) {
			word = binary.BigEndian.Uint64(pixels[i:])
		} else {
			for k := len(pixels) - 1; k >= i; k-- {
				word = word>>8 | uint64(pixels[k])<<56
			}
		}
		diff := word ^ (word>>1 | before)
		before = word << 63
		for diff != 0 {
			bit := bits.Len64(diff) - 1
			dst[n] = int32(i*8 + 63 - bit)
			n++
			diff &^= 1 << (bit & 63)
		}
	}
	return n
}

// Paint writes r into pixels, packed as Extract reads them. It overwrites
// (r.Width()+7)/8 bytes and leaves the padding of the last one white.
func (r Row) Paint(pixels []byte) {
	pixels = pixels[:(r.Width()+7)/8]
	clear(pixels)
	if len(r) < 2 {
		return
	}
	// Each change inverts the rest of its byte. A byte's low bit then says
	// whether it inverts all the bytes after it too, which a second pass does.
	for _, x := range r[:len(r)-1] {
		pixels[x>>3] ^= 0xFF >> (x & 7)
	}
	inked := pixels[r[0]>>6*8:]
	const lowBits = 0x0101010101010101
	var invert uint64
	for ; len(inked) >= 8; inked = inked[8:] {
		word := binary.LittleEndian.Uint64(inked)
		// The multiplication sums, in each byte, the low bits up to that byte.
		odd := (word & lowBits * lowBits & lowBits) * 0xFF
		binary.LittleEndian.PutUint64(inked, word^odd<<8^invert)
		invert ^= uint64(int64(odd) >> 63)
	}
	for i := range inked {
		inked[i] ^= byte(invert)
		invert = -uint64(inked[i] & 1)
	}
	pixels[len(pixels)-1] &= 0xFF << (-r.Width() & 7)
}
