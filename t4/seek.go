package t4

import (
	"errors"
	"io"
	"math/bits"

	"github.com/t4fax/t4fax/internal/bitio"
)

// The Reader's way through what lies between rows and between pages: fill, EOLs,
// end marks, headers and noise, any of which can be longer than the window.

// openPage finds the next page and puts the scanner at its start.
func (r *Reader) openPage() error {
	s := &r.scan
	for {
		if !r.skipFill() || !r.need(digifaxLen+r.again) {
			return r.err
		}
		if _, ok := r.in.digifax(s.pos>>3 + r.again); ok {
			s.pos += r.again * 8
		}
		if resolution, ok := r.in.digifax(s.pos >> 3); ok {
			r.page.resolution, r.again = resolution, 0
			s.pos += digifaxLen * 8
			continue
		}
		if s.pos &^= 7; r.pages > 0 && r.need(sampleSizes[1]) && r.in.padding(s.pos>>3) {
			return io.EOF
		}
		t, size, err := r.detect()
		if err == nil {
			r.ignore(t.start >> 3)
			r.in.setOrder(t.BitOrder)
			s.start(t.Format, r.in.buf, s.pos+t.start&7)
			s.oneD = t.oneD
			r.page.open, r.page.eolStart = true, r.offset(s.pos)
			if t.closed {
				r.page.rowsHint = t.good + t.bad + t.unsure
			}
			return nil
		}
		if r.pages == 0 || !errors.Is(err, ErrNotFax) {
			return err
		}
		if r.ignore(size); r.in.eof && s.pos >= s.end() {
			return io.EOF
		}
	}
}

// ignore passes over n bytes that belong to no page, or to the RTC before.
func (r *Reader) ignore(n int) {
	for _, b := range r.in.buf[r.scan.pos>>3:][min(r.again, n):n] {
		if b != 0 {
			r.ignored++
		}
	}
	r.scan.pos, r.again = r.scan.pos+n*8, 0
}

// seekRow moves past the EOLs before the next row. At the end of the page it
// returns false and leaves the position where the next page may start.
func (r *Reader) seekRow() bool {
	p, s := &r.page, &r.scan
	if r.atUsualRow() {
		return true
	}
	var ends [1 + rtcEOLs]int64 // of the first EOLs
	var firstStart int64
	var firstOneD bool
	for p.eols = 0; r.skipFill(); p.eols++ {
		from := s.pos
		if p.rows > 0 && s.Coding == MMR && s.endsPage(p.eols) || !s.readEOL(s.inRowGap(p.eols)) {
			break
		}
		if p.eolStart = r.offset(from); p.eols < len(ends) {
			ends[p.eols] = r.offset(s.pos)
		}
		if p.eols == 0 {
			firstStart, firstOneD = p.eolStart, s.oneD
		}
	}
	switch {
	case !r.need(r.lookAhead()), r.in.eof && s.exhausted():
		r.closePage(s.end(), s.end())
	case p.rows == 0 || p.eols < 2:
	case s.Coding == MMR:
		r.closePage(s.pos, s.pos)
	case s.endsPage(p.eols):
		// Writers end with six EOLs or seven, so the last may be the next page's.
		last := min(p.eols, len(ends)) - 1
		r.closePage(r.position(ends[last-1]), r.position(ends[last]))
	case s.Coding == MR && !firstOneD && ends[0] > r.offset(0):
		// Not a doubled EOL, but a two-dimensional row whose one bits were hit.
		s.pos, s.oneD, p.eols = r.position(ends[0]), false, 1
		p.eolStart = firstStart
	}
	return p.open
}

// atUsualRow is seekRow for nearly every row: one that the window holds, and that
// is next or comes after one EOL with little fill.
func (r *Reader) atUsualRow() bool {
	p, s := &r.page, &r.scan
	if !r.in.eof && len(s.src)-s.pos>>3 < r.lookAhead() {
		return false
	}
	next, skip := bitio.Peek(s.src, s.pos), 0
	if s.EOL {
		if skip = bits.LeadingZeros64(next) + 1; skip < eolLen || skip > 40 {
			return false
		}
	}
	tag := next << skip
	if s.Coding == MR {
		skip++
	}
	if next<<skip>>56 == 0 { // no row starts with a byte of zeros
		return false
	}
	if s.Coding == MR {
		s.oneD = tag>>63 == 1
	}
	p.eols, p.eolStart = min(skip, 1), r.offset(s.pos)
	s.pos += skip
	return true
}

// skipFill moves through zeros that go on past the window, and stops an EOL's
// length before their end. It returns false if reading fails.
func (r *Reader) skipFill() bool {
	const keep = 32
	s := &r.scan
	for r.need(digifaxLen+keep) && s.atEOL() && !r.in.eof {
		zeros := bitio.Zeros(s.src, s.pos)
		if s.pos+zeros+keep < s.end() {
			break
		}
		s.pos += zeros - keep
	}
	return r.err == nil
}

// seekEOL moves to the zeros of the next EOL, or to the end of the input.
func (r *Reader) seekEOL() {
	for s := &r.scan; r.need(r.lookAhead()); {
		zeros, one := findEOL(s.src, s.pos)
		if s.pos = zeros; one < s.end() || one-zeros >= eolZeros || r.in.eof {
			return
		}
	}
}

// abandonPage skips to the end mark of a page that has no EOLs to resume at.
func (r *Reader) abandonPage() {
	for s := &r.scan; r.page.open; {
		r.seekEOL()
		before := r.offset(s.pos)
		r.page.rows = max(r.page.rows, 1)
		if r.seekRow() && r.offset(s.pos) == before {
			s.pos += bitio.Zeros(s.src, s.pos) + 1
		}
	}
}

// closePage ends the page. The next starts on the first byte at or after one of
// two positions.
func (r *Reader) closePage(early, late int) {
	next := (early + 7) >> 3
	r.again = (late+7)>>3 - next
	r.scan.pos, r.page.open = next*8, false
}

// lookAhead is how many bytes hold any row, and the few after it that repair
// looks at.
func (r *Reader) lookAhead() int { return max(16<<10, 4*r.scan.Width) }

// need makes n bytes follow the position, if the input has them.
func (r *Reader) need(n int) bool {
	if len(r.in.buf)-r.scan.pos>>3 < n && !r.in.eof && r.err == nil {
		var dropped int
		dropped, r.err = r.in.fill(r.scan.pos>>3, n)
		r.scan.src, r.scan.pos = r.in.buf, r.scan.pos-dropped*8
	}
	return r.err == nil
}

// offset returns the offset in the input of a position in the window.
func (r *Reader) offset(pos int) int64 { return r.in.base*8 + int64(pos) }

// position is the inverse of offset. What has left the window is at 0.
func (r *Reader) position(offset int64) int { return int(max(offset-r.in.base*8, 0)) }
