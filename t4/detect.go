package t4

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Detection decodes the start of a page in every Format that the Options leave
// open, and takes the one that explains most of it. An ordinary fax is settled
// by its first rows. The sample grows only while there is doubt.
var sampleSizes = [...]int{512, 4 << 10, 32 << 10, 256 << 10}

// usualWidths are those of A4, B4 and A3 at 204, 300 and 408 dpi.
var usualWidths = [...]int{WidthA4, WidthB4, WidthA3, 2592, 3072, 3456, 3648, 4096, 4864}

func usualWidth(width int) bool { return slices.Contains(usualWidths[:], width) }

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

// judge returns the best Format for a sample, given in both bit orders, and
// whether a longer sample could change that.
func (d *detector) judge(msb, lsb []byte, whole bool) (t trial, sure bool, err error) {
	samples := [...]sample{MSBFirst: {msb, whole, d.opt.Height}, LSBFirst: {lsb, whole, d.opt.Height}}
	framed := d.bestWithEOLs(&samples)
	plausible := framed.good > 0
	framedSure := plausible && (framed.settled || framed.closed || framed.ample() && d.expected(framed.Width) && framed.good > framed.bad)
	if framedSure && !framed.noise {
		return framed, true, nil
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

// expected reports whether a width is evidence in itself.
func (d *detector) expected(width int) bool { return d.opt.Width != 0 || usualWidth(width) }

// allows reports whether the Options leave f open.
func (d *detector) allows(f Format) bool {
	o := d.opt
	return (o.Coding == 0 || o.Coding == f.Coding) &&
		(o.BitOrder == 0 || o.BitOrder == f.BitOrder) &&
		!(o.NoEOL && f.EOL) &&
		(o.Align != AlignRows || f.AlignedRows)
}

// The forms that streams come in, the common ones first.
var (
	formsWithEOLs = [...]Format{
		{Coding: MH, BitOrder: MSBFirst, EOL: true},
		{Coding: MH, BitOrder: LSBFirst, EOL: true},
		{Coding: MR, BitOrder: MSBFirst, EOL: true},
		{Coding: MR, BitOrder: LSBFirst, EOL: true},
		// golang.org/x/image/ccitt pads after the EOL instead of before it.
		{Coding: MH, BitOrder: MSBFirst, EOL: true, AlignedRows: true},
		{Coding: MH, BitOrder: LSBFirst, EOL: true, AlignedRows: true},
	}
	formsWithoutEOLs = [...]Format{
		{Coding: MMR, BitOrder: MSBFirst},
		{Coding: MMR, BitOrder: LSBFirst},
		{Coding: MH, BitOrder: MSBFirst},
		{Coding: MH, BitOrder: LSBFirst},
		{Coding: MMR, BitOrder: MSBFirst, AlignedRows: true},
		{Coding: MMR, BitOrder: LSBFirst, AlignedRows: true},
		{Coding: MH, BitOrder: MSBFirst, AlignedRows: true},
		{Coding: MH, BitOrder: LSBFirst, AlignedRows: true},
	}
)

type samples = [LSBFirst + 1]sample

// bestWithEOLs returns the best trial that is plausible, or one with no rows.
func (d *detector) bestWithEOLs(in *samples) (best trial) {
	for _, f := range formsWithEOLs {
		if !d.allows(f) {
			continue
		}
		sample := in[f.BitOrder]
		if f.Width = d.opt.Width; f.Width == 0 {
			f.Width = d.commonWidth(f, sample, len(sample.src)/32+enoughRows)
		}
		if f.Width == 0 {
			continue
		}
		t := d.tryWithEOLs(f, sample, d.expected(f.Width))
		if t.settled && !t.noise {
			return t
		} else if t.better(&best) && d.plausibleWithEOLs(&t, sample.whole) {
			best = t
		}
	}
	return best
}

// plausibleWithEOLs tells a fax, even a damaged one, from other data. Binary
// files are full of what looks like EOLs, often with the same bits between them.
func (d *detector) plausibleWithEOLs(t *trial, whole bool) bool {
	clean, expected := t.clean(), d.expected(t.Width)
	switch {
	case t.good == 0:
		return false
	case clean && expected, d.opt.Width != 0 && d.opt.Height != 0:
		return true
	case clean && t.firstEOL && (t.tidyEnd || whole && !t.closed && t.good >= 2):
		return true
	case expected && t.firstEOL:
		return t.keyRows >= 2 && t.good*20 >= t.bad || t.tidyEnd && t.good >= t.bad
	case t.Width < 64:
		return false
	case expected:
		return t.streak >= enoughRows || t.bad == 0 && t.tidyEnd
	}
	return t.ample() && t.streak >= enoughRows && t.good >= t.bad &&
		(clean || t.keyRows >= enoughRows/2 && t.good >= 4*enoughRows && (t.firstEOL || t.good >= 4*(t.bad+t.unsure)))
}

// bestWithoutEOLs returns the best trial, and how many forms met no fault.
func (d *detector) bestWithoutEOLs(in *samples) (best trial, unrefuted int) {
	try := func(f Format, widths []int, quick bool) (settled bool) {
		for _, f.Width = range widths {
			t := d.tryWithoutEOLs(f, in[f.BitOrder], quick)
			if t.settled || t.better(&best) {
				best = t
			}
			if t.bad == 0 { // a wider page could only do as well
				unrefuted++
				return t.settled
			}
		}
		return false
	}
	widths := usualWidths[:]
	if d.opt.Width != 0 {
		widths = []int{d.opt.Width}
	}
	for _, f := range formsWithoutEOLs {
		// MMR at the wrong width can decode for a long time before it fails.
		if d.allows(f) && try(f, widths, d.opt.Width != 0 || f.Coding == MH) {
			return best, unrefuted
		}
	}
	if d.opt.Width != 0 || best.bad == 0 && (best.closed || best.good >= enoughRows) {
		return best, unrefuted
	}
	// The width of the page before is likely. A search costs up to a thousand
	// trials, so a stream gets only so many.
	const mostSearches = 32
	for _, f := range formsWithoutEOLs {
		if d.allows(f) && d.lastWidth > 0 && try(f, []int{d.lastWidth}, true) {
			return best, unrefuted
		}
	}
	d.searches++
	for _, f := range formsWithoutEOLs {
		if d.allows(f) && d.searches <= mostSearches {
			try(f, d.possibleWidths(f, in[f.BitOrder]), false)
		}
	}
	return best, unrefuted
}

// plausibleWithoutEOLs is stricter than plausibleWithEOLs, because without EOLs
// almost any few bits are a row.
func (d *detector) plausibleWithoutEOLs(t *trial, whole bool) bool {
	told := d.lastWidth == 0 && d.opt.Coding != 0 && (d.opt.Width != 0 || t.Width == WidthA4)
	switch {
	case t.good == 0:
		return false
	case t.bad > 0 && told:
		return t.evidence >= enoughEvidence/2 || t.good >= 4*enoughRows
	case t.bad > 0:
		return t.good >= enoughRows && t.evidence >= 4*enoughEvidence && t.Width >= 64
	case told:
		return true
	case d.expected(t.Width):
		// A page with little on it must be long, or be all that there is.
		return t.ample() || t.evidence >= 4*enoughEvidence && t.good >= 3 || t.tidyEnd && t.good >= 4*enoughRows ||
			whole && t.atEnd && (t.tidyEnd || t.Coding == MH || t.evidence >= enoughEvidence)
	}
	return t.ample() && t.Width >= 16
}

// isFiller reports whether p is plain text or one repeated byte. Those are often
// valid as codes, too.
func isFiller(p []byte) bool {
	if bytes.Count(p, p[:min(len(p), 1)]) == len(p) {
		return true
	}
	for _, b := range p {
		if b > '~' || b < ' ' && b != '\n' && b != '\r' && b != '\t' {
			return false
		}
	}
	return true
}
