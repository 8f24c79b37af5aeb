package t4

import (
	"cmp"
	"fmt"
	"math"
)

// The limits that the zero Limits stands for.
const (
	DefaultMaxPixels     = 1 << 30     // in a bilevel page
	DefaultMaxGreyPixels = 200_000_000 // in a grey or colour picture
	DefaultMaxSide       = 1 << 20

	// maxSide keeps positions, and bit offsets within a row, in 32 bits.
	maxSide = 1 << 23
)

// Limits bound what a reader will allocate: a few bytes can describe a huge
// page. A field that is zero has its default.
type Limits struct {
	Pixels int64 // in one page or picture
	Side   int   // in its width or its height; at most 8,388,608 counts
}

// A LimitError reports a page that is larger than the Limits allow.
type LimitError struct {
	Width, Height int64 // for a stream, as far as it was read
	Limit         int64
	Side          bool // the limit is Limits.Side, not Limits.Pixels
}

func (e *LimitError) Error() string {
	unit := "pixels"
	if e.Side {
		unit = "pixels on a side"
	}
	return fmt.Sprintf("%dx%d pixels is over the limit of %d %s", e.Width, e.Height, e.Limit, unit)
}

// Check returns a *LimitError if a bilevel page of this size is too large.
func (l Limits) Check(width, height int64) error {
	return l.check(width, height, l.pixels())
}

// CheckGrey is like Check for a grey or colour picture, which takes up to
// eight bytes a pixel.
func (l Limits) CheckGrey(width, height int64) error {
	return l.check(width, height, min(cmp.Or(l.Pixels, DefaultMaxGreyPixels), math.MaxInt/8))
}

func (l Limits) check(width, height, pixels int64) error {
	if side := int64(l.side()); width > side || height > side {
		return &LimitError{width, height, side, true}
	}
	if width*height > pixels {
		return &LimitError{width, height, pixels, false}
	}
	return nil
}

// maxRows returns the height of the tallest bilevel page of a width.
func (l Limits) maxRows(width int) int { return int(min(l.pixels()/int64(width), int64(l.side()))) }

func (l Limits) pixels() int64 { return min(cmp.Or(l.Pixels, DefaultMaxPixels), math.MaxInt) }
func (l Limits) side() int     { return min(cmp.Or(l.Side, DefaultMaxSide), maxSide) }
