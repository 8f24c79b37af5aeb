package t4

import (
	"errors"
	"io"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
)

// A trial is what decoding a sample in one Format gave.
type trial struct {
	Format
	start int  // the bit of the sample at which the page starts
	oneD  bool // if it starts with a row, whether that is one-dimensional

	good, bad int // rows
	unsure    int // rows of MR that depend on a bad one
	keyRows   int // the good ones that are one-dimensional
	varied    int // the good ones that differ from the one above
	streak    int // the most good ones in a row
	// evidence counts the bits of the good rows, less one a change: rows of
	// nothing but V0 are all ones and fit any width and either bit order.
	evidence int
	reach    int // the bit after the last good row

	firstEOL bool // the sample starts with one
	noise    bool // something that is no row comes first
	closed   bool // the page ended: at an end mark, or at Options.Height
	tidyEnd  bool // that end mark is a whole one, without long fill
	atEnd    bool // the sample ends with the page
	settled  bool // the evidence was enough to stop early
}

// What settles a trial that has met no fault. Noise decodes for a few dozen
// bits at most, and hardly ever twice to the same width.
const (
	enoughRows     = 8
	enoughEvidence = 256
)

// mostTrialRows ends a trial of MMR, in which a bit can be a row.
const mostTrialRows = 1 << 16

func (t *trial) countGood(s *scanner, from int) {
	if t.good++; s.oneD {
		t.keyRows++
	}
	if !slices.Equal(s.row, s.partial) { // partial now holds the row above
		t.varied++
	}
	t.evidence += s.pos - from - len(s.row)
	t.reach = s.pos
}

func (t *trial) clean() bool { return t.bad == 0 && !t.noise }
func (t *trial) ample() bool { return t.good >= enoughRows && t.evidence >= enoughEvidence }

// better reports whether t explains more of the sample than u does. A page that
// lies in what the other takes for noise wins, whatever their sizes.
func (t *trial) better(u *trial) bool {
	if t.good > 0 && u.good > 0 && (t.reach <= u.start || u.reach <= t.start) {
		return t.start < u.start
	}
	return t.score() > u.score()
}

func (t *trial) score() int {
	if t.good == 0 {
		return 0
	}
	// Having no fault weighs as much as a few codes, and an end mark breaks a tie.
	score := 2 * max(t.evidence, 1)
	if t.clean() {
		score += 64
	}
	if t.closed {
		score++
	}
	return score
}

// A sample is the start of a page, most significant bit first.
type sample struct {
	src    []byte
	whole  bool // nothing follows it
	height int  // Options.Height
}

// tryWithEOLs decodes a sample that has EOLs, resuming after each bad row. With
// quick, it stops as soon as it is settled.
func (d *detector) tryWithEOLs(f Format, in sample, quick bool) trial {
	s, t := &d.scan, trial{Format: f}
	d.findFirstRow(&t, in)
	s.start(f, in.src, t.start)
	s.oneD = t.oneD
	for tainted, streak := false, 0; ; {
		before := s.pos
		eols := s.skipEOLs()
		rows := t.good + t.bad + t.unsure
		if t.closed = rows > 0 && (s.endsPage(eols) || rows == in.height); t.closed {
			t.tidyEnd = eols >= rtcEOLs && bitio.Zeros(in.src, before+2*16) < 16
			return t
		}
		if s.exhausted() {
			return t
		}
		from := s.pos
		tainted = tainted && !s.oneD
		if err := s.readRow(); err == nil && tainted {
			t.unsure++
			continue
		} else if err == nil {
			t.countGood(s, from)
			streak++
			t.streak = max(t.streak, streak)
			if t.settled = quick && t.bad == 0 && t.ample(); t.settled {
				return t
			}
			continue
		}
		var one int
		if s.pos, one = findEOL(in.src, from); one == s.end() {
			return t // the sample ends in this row
		}
		if tainted {
			t.unsure++
		} else {
			t.bad++
		}
		tainted, streak = true, 0
	}
}

// findFirstRow sets where the page starts: at an EOL, at a row that lacks one,
// or after noise.
func (d *detector) findFirstRow(t *trial, in sample) {
	s := &d.scan
	t.oneD = true
	lead := bitio.Zeros(in.src, 0)
	if t.firstEOL = lead >= eolZeros; t.firstEOL && lead < 32 {
		return
	}
	if lead < eolZeros {
		// No first EOL, or one that was hit; in MR, with its tag bit or without.
		for _, t.start = range [...]int{0, 1, eolLen, eolLen + 1, 16, 17} {
			if s.start(t.Format, in.src, t.start); s.readRow() == nil && (t.start == 0 || t.Width >= narrowest) {
				return
			}
		}
	}
	// Noise holds false EOLs, so the page starts before the first that leads to
	// a row of about the right width.
	for pos := 0; ; {
		zeros, one := findEOL(in.src, pos)
		t.start, t.noise = max(zeros, one-eolZeros), zeros > 0
		if one == len(in.src)*8 {
			return
		}
		s.start(t.Format, in.src, t.start)
		s.skipEOLs()
		pos = s.pos
		if s.readRow() == nil {
			return
		}
		if s.pos = pos; !t.noise && s.oneD {
			if width := d.measureRow(); width > t.Width/2 && width < t.Width*2 {
				return
			}
		}
	}
}

// tryWithoutEOLs decodes a sample that has no EOLs, up to the first fault. With
// quick, it stops as soon as it is settled.
func (d *detector) tryWithoutEOLs(f Format, in sample, quick bool) trial {
	s, t := &d.scan, trial{Format: f, oneD: f.Coding == MH}
	s.start(f, in.src, 0)
	if f.Coding == MMR && !f.AlignedRows {
		// A white top margin is a one for each row, whatever the width.
		for s.pos+64 < s.end() && in.src[s.pos>>3] == 0xFF && (in.height == 0 || s.pos+8 < in.height) {
			s.pos += 8
		}
		t.good, t.reach = s.pos, s.pos
	}
	// Aligned rows differ from packed ones only after a row that ends mid-byte.
	for midByte := false; ; {
		before := s.pos
		eols := s.skipEOLs()
		if t.closed = t.good > 0 && (s.endsPage(eols) || t.good == in.height); t.closed {
			// Nothing can speak against a page that is all that the Options ask for.
			t.settled = t.good == in.height && d.opt.Coding != 0 && d.opt.BitOrder != 0 && d.opt.Width != 0
			const lineEnd = 3 * 8 // that a file may have gained
			t.tidyEnd, t.atEnd = s.pos-before < eofbEOLs*eolLen+8, s.end()-s.pos < (rtcEOLs-eofbEOLs)*eolLen+8+lineEnd
			return t
		}
		if t.atEnd = s.exhausted(); t.atEnd || t.good >= mostTrialRows {
			return t
		}
		from := s.pos
		if err := s.readRow(); errors.Is(err, io.ErrUnexpectedEOF) {
			return t
		} else if err != nil {
			t.bad++
			d.uncompressed = d.uncompressed || err == ErrUncompressed && !f.AlignedRows
			return t
		}
		if f.AlignedRows {
			from += -from & 7
		}
		t.countGood(s, from)
		if t.settled = quick && midByte && t.ample(); t.settled {
			return t
		}
		midByte = midByte || s.pos&7 != 0
	}
}
