package mh

import "slices"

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

var restOfByte = [8]byte{0xFF, 0x7F, 0x3F, 0x1F, 0x0F, 0x07, 0x03, 0x01}

// Paint writes r into pixels, packed as Extract reads them. It overwrites
// (r.Width()+7)/8 bytes and leaves the padding of the last one white.
func (r Row) Paint(pixels []byte) {
	pixels = pixels[:(r.Width()+7)/8]
	clear(pixels)
	if len(r) < 2 {
		return
	}
	// Each change inverts the rest of its byte, and spread carries that on. The
	// byte is kept in a register: reading it back would wait for the store.
	var at, value int32
	for _, x := range r[:len(r)-1] {
		if x>>3 != at {
			value = 0
		}
		at, value = x>>3, value^int32(restOfByte[x&7])
		pixels[at] = byte(value)
	}
	spread(pixels[r[0]>>6*8:])
	pixels[len(pixels)-1] &= 0xFF << (-r.Width() & 7)
}
