package t4

import (
	"fmt"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Detection decodes the start of a page in every Format that the Options leave
// open, and takes the one that explains most of it. An ordinary fax is settled
// by its first rows. The sample grows only while there is doubt.
var sampleSizes = [...]int{512, 4 << 10, 32 << 10, 256 << 10}

// A detector finds the Format of each page of a stream.
type detector struct {
	opt *Options
	// lastWidth is that of the page before, or 0 for the first page. What follows
	// a page may be mere bytes, so it takes more to be believed.
	lastWidth    int
	searches     int  // for a width, so far
	uncompressed bool // a trial has met T.4's uncompressed mode

	scan     scanner
	reversed []byte
	widths   []int
}

// detect finds the Format of the page at the position, which is on a byte.
// Without one, size says how many bytes hold no page.
func (r *Reader) detect() (t trial, size int, err error) {
	d := &r.detector
	d.opt, d.lastWidth, d.uncompressed = &r.opt, r.scan.Width, false
	if r.pages == 0 {
		d.lastWidth, d.searches = 0, 0
	}
	for _, limit := range sampleSizes {
		if !r.need(limit + 1) {
			return trial{}, 0, r.err
		}
		rest := r.in.buf[r.scan.pos>>3:]
		size = min(limit, len(rest))
		whole := size == len(rest)

		d.reversed = append(d.reversed[:0], rest[:size]...)
		bitio.Reverse(d.reversed)
		msb, lsb := rest[:size], d.reversed
		if r.in.reversed {
			msb, lsb = lsb, msb
		}
		var sure bool
		t, sure, err = d.judge(msb, lsb, whole)
		// Rows without EOLs would take the rest of an RTC for codes.
		if skip := r.again; skip > 0 && skip < size && (err != nil || !t.clean() || !t.EOL) {
			u, uSure, uErr := d.judge(msb[skip:], lsb[skip:], whole)
			u.start, u.reach = u.start+skip*8, u.reach+skip*8
			if uErr == nil && (err != nil || u.clean() || u.better(&t)) {
				t, sure, err = u, uSure, nil
			}
		}
		if sure || whole {
			break
		}
	}
	return t, size, err
}

// judge returns the best Format for a sample, given in both bit orders. sure
// means that a longer sample would not change that.
func (d *detector) judge(msb, lsb []byte, whole bool) (t trial, sure bool, err error) {
	samples := [...]sample{MSBFirst: {msb, whole, d.opt.Height}, LSBFirst: {lsb, whole, d.opt.Height}}
	framed := d.bestWithEOLs(&samples)
	plausible := framed.good > 0
	framedSure := plausible && (framed.settled || framed.closed || framed.ample() && d.expected(framed.Width) && framed.good > framed.bad)
	if (framedSure || plausible && framed.bad == 0 && framed.good >= 2) && !framed.noise {
		return framed, framedSure, nil
	}
	bare, unrefuted := d.bestWithoutEOLs(&samples)
	if !d.plausibleWithoutEOLs(&bare, whole) || d.opt.Coding == 0 && (isFiller(msb) || isFiller(lsb)) {
		bare = trial{}
	}
	if plausible && !bare.better(&framed) {
		return framed, framedSure, nil
	} else if bare.good == 0 {
		return trial{}, false, d.refusal(msb, lsb)
	}
	if d.opt.Width == 0 && bare.Coding == MMR {
		// The width is certain only if a code depends on it.
		wider := bare.Format
		wider.Width++
		bare.WidthGuessed = d.tryWithoutEOLs(wider, samples[bare.BitOrder], false).reach >= bare.reach
		if bare.WidthGuessed && (bare.bad > 0 || !usualWidth(bare.Width)) {
			return trial{}, bare.closed, ErrWidthUnknown
		}
	}
	// A regular pattern can decode in a wrong form for as long as one row lasts.
	firstEOL := bitio.Zeros(samples[bare.BitOrder].src, 0) >= eolZeros
	return bare, bare.closed || !bare.WidthGuessed && bare.ample() && !firstEOL && (bare.settled || unrefuted < 2), nil
}

// refusal says why a sample gave no page.
func (d *detector) refusal(msb, lsb []byte) error {
	switch {
	case d.opt.Coding == MMR && d.uncompressed:
		return fmt.Errorf("t4: %w", ErrUncompressed)
	case d.opt.Width == 0 && d.lastWidth == 0 && (endsInEOFB(msb) || endsInEOFB(lsb)):
		return ErrWidthUnknown
	}
	return ErrNotFax
}

// endsInEOFB reports whether the first EOL in src comes after some data and is
// one of a pair, as it is in MMR.
func endsInEOFB(src []byte) bool {
	zeros, one := findEOL(src, 0)
	return zeros > 64 && one-zeros < eolZeros+16 && bitio.Peek(src, one+1)>>(64-eolLen) == 1
}
