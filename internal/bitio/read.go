// Package bitio reads and writes bit strings, most significant bit first.
//
// Reading keeps no state: a position is a bit offset into a byte slice. That
// lets detection and repair go back and forth in a stream at no cost.
package bitio

import (
	"encoding/binary"
	"math/bits"
)

// PeekBits is how many of the bits that Peek returns are sure to be valid.
const PeekBits = 57

// Peek returns the bits of src from pos on, the first in the high bit.
// Bits past the end of src read as zeros.
func Peek(src []byte, pos int) uint64 {
	i := pos >> 3
	if i+8 <= len(src) {
		return binary.BigEndian.Uint64(src[i:]) << (pos & 7)
	}
	var w uint64
	for k := len(src) - 1; k >= i; k-- {
		w = w>>8 | uint64(src[k])<<56
	}
	return w << (pos & 7)
}

// Zeros counts the zero bits from pos up to the next one bit or the end of src.
func Zeros(src []byte, pos int) int {
	end := len(src) * 8
	for at := pos; at < end; at += PeekBits {
		if w := Peek(src, at); w != 0 {
			return at + bits.LeadingZeros64(w) - pos
		}
	}
	return max(end-pos, 0)
}

// Flip inverts the bit at pos.
func Flip(src []byte, pos int) { src[pos>>3] ^= 0x80 >> (pos & 7) }

// Reverse reverses the order of the bits within each byte of p.
func Reverse(p []byte) {
	for ; len(p) >= 8; p = p[8:] {
		binary.LittleEndian.PutUint64(p, bits.Reverse64(binary.BigEndian.Uint64(p)))
	}
	for i, b := range p {
		p[i] = bits.Reverse8(b)
	}
}
