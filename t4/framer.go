package t4

import (
	"cmp"
	"slices"

	"github.com/t4fax/t4fax/mh"
)

const (
	eolZeros = 11 // an EOL is this many zeros and a one; no row holds as many
	eolLen   = eolZeros + 1
	rtcEOLs  = 6
	eofbEOLs = 2
)

// A framer codes the rows of a page and puts EOLs, tag bits and fill between
// them. Its output is most significant bit first.
type framer struct {
	opt      Options // checked, with Coding, Width and K filled in
	out      mh.Bits
	origin   int64 // where in out the page starts; negative once that is sent
	rowStart int64 // where in out the last row starts
	rows     int
	row, ref mh.Row
}

// begin starts a page at the end of dst.
func (f *framer) begin(dst []byte, o Options, r Resolution) {
	o.Coding = cmp.Or(o.Coding, MH)
	o.K = cmp.Or(o.K, defaultK(r))
	*f = framer{
		opt:    o,
		out:    mh.Bits{Bytes: dst},
		origin: int64(len(dst)) * 8,
		row:    f.row,
		ref:    append(slices.Grow(f.ref[:0], 3), int32(o.Width)), // white, with room for sentinels
	}
}

// defaultK returns the largest K that T.4 (4.2.1.1) allows at a resolution.
func defaultK(r Resolution) int {
	switch {
	case r.Y >= 350:
		return 8
	case r.Y >= 150:
		return 4
	}
	return 2
}

func (f *framer) hasEOLs() bool { return f.opt.Coding != MMR && !f.opt.NoEOL }

func (f *framer) addRow(pixels []byte) error {
	oneD := f.opt.Coding == MH || f.opt.Coding == MR && f.rows%f.opt.K == 0
	if f.hasEOLs() {
		f.fillRow()
		f.addEOL(oneD)
	}
	if f.opt.Align == AlignRows {
		f.out.Spare = 0
	}
	f.rowStart = f.out.Len()
	f.rows++
	f.row = mh.Extract(f.row, pixels, f.opt.Width)
	if f.row, f.ref = f.ref, f.row; oneD {
		return runEncoder().EncodeRow(&f.out, f.ref)
	}
	return encode2D(&f.out, runEncoder(), f.ref, f.row)
}

// fillRow stretches the last row to the minimum length, less its EOL to come.
func (f *framer) fillRow() {
	if f.rows == 0 || f.opt.MinRowBits == 0 {
		return
	}
	for n := int64(f.opt.MinRowBits-eolLen) - (f.out.Len() - f.rowStart); n > 0; n -= 32 {
		f.out.Append(0, int(min(n, 32)))
	}
}

// addEOL writes an EOL and, in MR, the tag bit for the row that follows. Fill
// aligns the EOL, not the tag, as libtiff does.
func (f *framer) addEOL(oneD bool) {
	code, n := uint64(1), eolLen
	switch short := f.origin - f.out.Len() - eolLen; f.opt.Align {
	case AlignEOL8:
		n += int(short & 7)
	case AlignEOL16:
		n += int(short & 15)
	}
	if f.opt.Coding == MR {
		if code, n = 0b10, n+1; oneD {
			code = 0b11
		}
	}
	f.out.Append(code, n)
}

// end writes the end mark and pads the page to a byte.
func (f *framer) end() {
	eols := 0
	switch {
	case f.opt.NoEndMark:
	case f.opt.Coding == MMR:
		eols = eofbEOLs
		if f.opt.Align == AlignRows {
			f.out.Spare = 0
		}
	case f.hasEOLs():
		// Like netpbm and mgetty, give the last row its own EOL before the RTC.
		eols = 1 + rtcEOLs
		f.fillRow()
	}
	for range eols {
		f.addEOL(true)
	}
	f.out.Spare = 0
}

// drop forgets the first n bytes of the output, which have been sent.
func (f *framer) drop(n int) {
	f.out.Bytes = f.out.Bytes[:copy(f.out.Bytes, f.out.Bytes[n:])]
	f.origin -= int64(n) * 8
	f.rowStart -= int64(n) * 8
}
