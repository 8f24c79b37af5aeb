package t4

import (
	"io"
	"math/bits"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
	"github.com/t4fax/t4fax/mh"
)

// Repair starts when a row fails, so a clean page never gets here. It weighs
// two explanations of the bits between two EOLs by how well the rows they give
// fit the good rows above and below (repair_fit.go):
//
//   - one bit was flipped, and flipping it back gives the row (repair_flip.go);
//   - a stretch was lost, but both ends can be kept (repair_splice.go).

// A mender holds what repair needs for one bad row, and reuses its buffers.
type mender struct {
	scan  scanner // for looking ahead, and for trying flips
	fit   fit
	tails []tail
}

// A segment is the bits from the end of one EOL to the next.
type segment struct {
	start int
	zeros int // where the zeros of the next EOL begin
	one   int // its one bit, or the end of the window
}

func segmentAt(src []byte, start int) segment {
	zeros, one := findEOL(src, start)
	return segment{start, zeros, one}
}

// bits returns the length of the segment, with its EOL.
func (g segment) bits() int { return g.one + 1 - g.start }

// badRow deals with the row at start, which has failed. It queues the rows that
// replace it, mends the bits so that it can be read again, or ends the page.
func (r *Reader) badRow(start int, cause error) error {
	p, s := &r.page, &r.scan
	fault := s.pos
	if p.rows > 0 && (r.endsUnmarked(start, cause) || s.EOL && r.insideRTC(segmentAt(s.src, start))) {
		return nil
	}
	if r.opt.Strict {
		s.pos = start
		return &RowError{p.rows, r.offset(fault), cause}
	}
	m := &r.mender
	if !s.EOL {
		// Nothing marks where the next row starts, so the page ends here.
		m.fit.set(s.row, nil)
		r.queueRepair(m.headOnly(s.partial).rows(&m.fit), fault, cause)
		s.pos = fault
		r.abandonPage()
		return r.err
	}
	seg := segmentAt(s.src, start)
	if seg.one == s.end() && r.in.eof {
		cause = io.ErrUnexpectedEOF
	}

	if p.rows > 0 && p.goodStart >= 0 {
		p.rowBits = int(min(r.offset(start)-p.goodStart, maxMinRowBits))
	}
	p.goodStart = -1
	ahead := m.lookAhead(s, seg)
	best := m.bestSplice(s, p, seg, ahead)
	if seg.one < s.end() {
		from := max(r.position(p.eolStart), start-2*eolLen)
		if bit, ok := m.bestFlip(s, &p.flipWork, from, fault, best); ok {
			bitio.Flip(s.src, bit)
			r.noteDamage(1, fault, cause)
			s.pos, p.tainted, p.mended = from, true, true
			return nil
		}
	}
	if p.tainted && !s.oneD {
		cause = ErrReference
	}
	r.queueRepair(best.rows(&m.fit), fault, cause)
	s.pos = best.end.zeros
	if best.end.one == s.end() {
		r.seekEOL()
	}
	return r.err
}

// endsUnmarked ends the page if its last row has no end mark after it, but the
// next page's header, or bytes such as a line end that are no part of the fax.
func (r *Reader) endsUnmarked(start int, cause error) bool {
	s := &r.scan
	complete := cause == ErrMissingEOL
	if complete {
		start = s.pos
	}
	// The first bytes of a Digifax header can pass for an EOL.
	for _, end := range [...]int{r.position(r.page.eolStart), start} {
		next := (end + 7) >> 3
		_, header := r.in.digifax(next)
		// Most writers pad the last byte with zeros, but ones occur too.
		rest := bitio.Peek(s.src, end)
		padded := bits.LeadingZeros64(rest) >= -end&7 || complete && bits.LeadingZeros64(^rest) >= -end&7
		if header || end == start && padded && r.in.padding(next) {
			if complete {
				r.page.queue = []mh.Row{s.partial}
			}
			r.closePage(end, end)
			return true
		}
	}
	return false
}

// insideRTC ends the page if the segment is what a hit left of some of the
// RTC's EOLs.
func (r *Reader) insideRTC(seg segment) bool {
	p, s, next := &r.page, &r.scan, &r.mender.scan
	next.start(s.Format, s.src, seg.zeros)
	after := next.skipEOLs()
	if seg.bits() > 5*eolLen || !s.endsPage(p.eols+after) || p.eols < 2 && seg.bits() > 2*eolLen+2 {
		return false
	}
	if s.pos = seg.zeros; r.seekRow() {
		r.closePage(r.position(p.eolStart), s.pos)
	}
	return true
}

// A context is what follows a bad segment.
type context struct {
	belowBits int     // the length of the next good row, or 0
	split     segment // the bad segment joined with the next, unless that is known to be good
	toKeyRow  int     // in MR, the rows before the next one-dimensional one, or -1
}

// lookAhead finds the next good one-dimensional row and sets m.fit.
func (m *mender) lookAhead(s *scanner, seg segment) context {
	const maxRows = 8
	next := &m.scan
	next.start(s.Format, s.src, seg.zeros)
	c := context{toKeyRow: -1}
	for i := range maxRows {
		if eols := next.skipEOLs(); eols == 0 || s.endsPage(eols) || next.exhausted() {
			break
		}
		following := segmentAt(s.src, next.pos)
		if next.oneD && next.readRow() == nil {
			c.belowBits, c.toKeyRow = following.bits(), i
			m.fit.set(s.row, next.row)
			return c
		}
		if i == 0 {
			c.split = segment{seg.start, following.zeros, following.one}
		}
		next.pos = following.zeros
	}
	m.fit.set(s.row, nil)
	return c
}

// queueRepair makes rows the next of the page, and the last the reference line.
func (r *Reader) queueRepair(rows []mh.Row, fault int, cause error) {
	p, s := &r.page, &r.scan
	if r.opt.Height > 0 {
		rows = rows[:min(len(rows), r.opt.Height-p.rows)]
	}
	r.noteDamage(len(rows), fault, cause)
	p.queue, p.tainted = rows, true
	s.row = append(slices.Grow(s.row[:0], 3), rows[len(rows)-1]...)
}

// missingRow returns a white row for one that Options.Height asks for and the
// stream does not have.
func (r *Reader) missingRow() (mh.Row, error) {
	s := &r.scan
	if r.opt.Strict {
		return nil, &RowError{r.page.rows, r.offset(s.pos), ErrMissingRows}
	}
	r.noteDamage(1, s.pos, ErrMissingRows)
	s.row = append(s.row[:0], int32(s.Width))
	return s.row, nil
}

// noteDamage lists the next n rows as damaged.
func (r *Reader) noteDamage(n, pos int, cause error) {
	p := &r.page
	if k := len(p.damage); k > 0 {
		last := &p.damage[k-1]
		end := last.Row + last.Rows
		if end > p.rows || end == p.rows && last.Err == cause {
			last.Rows = max(end, p.rows+n) - last.Row
			return
		}
	}
	p.damage = append(p.damage, Damage{p.rows, n, r.offset(pos), cause})
}
