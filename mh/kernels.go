package mh

import (
	"encoding/binary"
	"math/bits"
)

// The two loops that touch every pixel. kernels_amd64.s has twins of them for
// processors with AVX-512; the build tag purego leaves those out.

// changesSlack is the room that changes may use beyond a row's width.
const changesSlack = 128

// changesGo stores the positions of the pixels that differ from the one before,
// and returns their number. It may report one more, just past the last byte.
func changesGo(dst []int32, pixels []byte) int {
	n, last := 0, 63  // last is the position of a word's low bit
	var before uint64 // the pixel left of the word, in the high bit
	for ; len(pixels) > 0; last += 64 {
		var word uint64
		if len(pixels) >= 8 {
			word, pixels = binary.BigEndian.Uint64(pixels), pixels[8:]
		} else {
			for k := len(pixels) - 1; k >= 0; k-- {
				word = word>>8 | uint64(pixels[k])<<56
			}
			pixels = nil
		}
		if word|before == 0 {
			continue
		}
		diff := word ^ (word>>1 | before)
		before = word << 63
		// From the right, because clearing the lowest bit is the cheapest.
		n += bits.OnesCount64(diff)
		for i := n - 1; diff != 0; i, diff = i-1, diff&(diff-1) {
			dst[i] = int32(last - bits.TrailingZeros64(diff))
		}
	}
	return n
}

// spreadGo inverts each byte that comes after an odd number of odd bytes.
func spreadGo(pixels []byte) {
	const lowBits = 0x0101010101010101
	var invert uint64
	for ; len(pixels) >= 8; pixels = pixels[8:] {
		word := binary.LittleEndian.Uint64(pixels)
		// The multiplication sums, in each byte, the low bits up to that byte.
		odd := (word & lowBits * lowBits & lowBits) * 0xFF
		binary.LittleEndian.PutUint64(pixels, word^odd<<8^invert)
		invert ^= uint64(int64(odd) >> 63)
	}
	for i := range pixels {
		pixels[i] ^= byte(invert)
		invert = -uint64(pixels[i] & 1)
	}
}
