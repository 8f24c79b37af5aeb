package t4

import (
	"errors"
	"io"
	"math/bits"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
	"github.com/t4fax/t4fax/mh"
)

// A scanner reads EOLs and rows of a known Format from bytes that are most
// significant bit first. It repairs nothing. Decoding, detection and repair all
// read through one.
type scanner struct {
	Format
	src  []byte
	pos  int  // in bits
	oneD bool // the next row is one-dimensional

	row     mh.Row // the last good row, and so the reference line
	partial mh.Row // after an error, the runs that were complete
}

// start puts s at the top of a page. The reference line is white.
func (s *scanner) start(f Format, src []byte, pos int) {
	s.Format, s.src, s.pos, s.oneD = f, src, pos, f.Coding != MMR
	s.row = append(slices.Grow(s.row[:0], 3), int32(f.Width))
}

// end returns the position after the last bit.
func (s *scanner) end() int { return len(s.src) * 8 }

// eolAt reports whether the zeros of an EOL, or zeros up to the end, start at pos.
func (s *scanner) eolAt(pos int) bool { return bitio.Peek(s.src, pos)>>(64-eolZeros) == 0 }

func (s *scanner) atEOL() bool { return s.eolAt(s.pos) }

// exhausted reports whether only zeros are left.
func (s *scanner) exhausted() bool { return s.pos+bitio.Zeros(s.src, s.pos) >= s.end() }

// readEOL moves past the fill, EOL and tag bit at s.pos, if they are there.
// inRowGap says that the bits may instead be padding and the start of a row.
func (s *scanner) readEOL(inRowGap bool) bool {
	zeros := bitio.Zeros(s.src, s.pos)
	after := s.pos + zeros + 1
	if zeros < eolZeros || after > s.end() {
		return false
	}
	// Seven zeros of padding and up to seven of a code look like an EOL. There
	// a real one is part of an end mark, so another follows.
	if inRowGap && s.AlignedRows && zeros < -s.pos&7+8 && !s.eolAt(after) {
		return false
	}
	s.pos = after
	if s.Coding == MR {
		// Some writers leave the tags out of the RTC.
		next := bitio.Peek(s.src, after)
		if s.oneD = next>>63 == 1; next>>(64-eolLen) != 1 {
			s.pos = min(after+1, s.end())
		}
	}
	return true
}

// skipEOLs moves past all the EOLs before the next row and returns their number.
func (s *scanner) skipEOLs() int {
	n := 0
	for s.readEOL(s.inRowGap(n)) {
		if n++; n == eofbEOLs && !s.EOL {
			break // zeros may pad the next page's first row
		}
	}
	return n
}

// inRowGap reports whether a row may start after so many EOLs.
func (s *scanner) inRowGap(eols int) bool { return s.EOL && eols == 1 || !s.EOL && eols == 0 }

// endsPage reports whether so many EOLs in a row are an end mark. An RTC has
// six, but a line error can take two.
func (s *scanner) endsPage(eols int) bool {
	return eols >= rtcEOLs-2 || !s.EOL && eols >= eofbEOLs
}

// readRow decodes the next row into s.row and checks that an EOL follows, if
// one must. With an error s.row stays as it was, and s.pos is at the fault.
func (s *scanner) readRow() (err error) {
	if pad := -s.pos & 7; s.AlignedRows && pad > 0 {
		if bitio.Peek(s.src, s.pos)>>(64-pad) != 0 {
			s.partial = s.partial[:0]
			return ErrInvalidCode
		}
		s.pos += pad
	}
	if s.oneD {
		s.partial, s.pos, err = runDecoder().DecodeRow(s.partial, s.src, s.pos, s.Width)
	} else {
		s.partial, s.pos, err = decode2D(s.partial, runDecoder(), s.src, s.pos, s.row)
	}
	switch {
	case err == nil && (!s.EOL || s.atEOL() || s.skipEmptyRun()):
		s.row, s.partial = s.partial, s.row
		return nil
	case err == nil:
		return ErrMissingEOL
	case !errors.Is(err, ErrInvalidCode) || !s.atEOL():
		return err
	case s.exhausted():
		return io.ErrUnexpectedEOF
	}
	return ErrShortRow
}

// skipEmptyRun moves past a run of no pixels between a complete row and its EOL.
// mgetty writes one after a row that ends in black.
func (s *scanner) skipEmptyRun() bool {
	_, next, err := runDecoder().DecodeRun(s.src, s.pos, mh.Color(len(s.partial)&1), 0)
	if err != nil || !s.oneD || !s.eolAt(next) {
		return false
	}
	s.pos = next
	return true
}

// findEOL returns where the zeros of the first EOL at or after pos begin, and
// the position of its one bit. The row before may own the first few zeros.
// If there is no EOL, one is the end of src, and zeros the start of the zeros
// that src ends with.
func findEOL(src []byte, pos int) (zeros, one int) {
	end := len(src) * 8
	for pos < end {
		// Keep the bits that start 2, then 4, 8 and 11 zeros.
		w := ^bitio.Peek(src, pos)
		w &= w << 1
		w &= w << 2
		w &= w << 4
		w &= w << 3
		if at := bits.LeadingZeros64(w); at <= bitio.PeekBits-eolZeros {
			return min(pos+at, end), min(pos+at+bitio.Zeros(src, pos+at), end)
		}
		pos += bitio.PeekBits - eolZeros + 1
	}
	return end, end
}
