package t4

import (
	"slices"

	"github.com/t4fax/t4fax/mh"
)

// unbounded is a width that no row reaches.
const unbounded = 1 << 30

// measureRow returns the width of the one-dimensional row at the scanner's
// position, or 0 if its codes do not lead up to an EOL.
func (d *detector) measureRow() int {
	s := &d.scan
	pos, width := s.pos, 0
	if s.AlignedRows {
		pos += -pos & 7
	}
	for color := mh.White; !s.eolAt(pos); color ^= 1 {
		run, next, err := runDecoder().DecodeRun(s.src, pos, color, unbounded-width)
		if err != nil {
			return 0
		}
		pos, width = next, width+run
	}
	s.pos = pos
	return width
}

// commonWidth returns the width that most one-dimensional rows of the first page
// in the sample have, or 0. It looks at no more than limit rows.
func (d *detector) commonWidth(f Format, in sample, limit int) int {
	s := &d.scan
	s.start(f, in.src, 0)
	d.widths = d.widths[:0]
	for len(d.widths) < limit {
		eols := s.skipEOLs()
		if s.exhausted() || s.endsPage(eols) && len(d.widths) > 0 {
			break
		}
		from := s.pos
		if s.oneD {
			// The last row of a sample may be cut short.
			if width := d.measureRow(); width > 0 && (in.whole || !s.exhausted()) {
				d.widths = append(d.widths, width)
			}
		}
		s.pos, _ = findEOL(in.src, from)
	}
	slices.Sort(d.widths)
	best, bestVotes := 0, 0
	for i, votes := 0, 0; i < len(d.widths); i++ {
		width := d.widths[i]
		if i == 0 || width != d.widths[i-1] {
			if votes = 0; usualWidth(width) {
				votes = 1 // breaks a tie
			}
		}
		if votes += 2; votes >= bestVotes {
			best, bestVotes = width, votes
		}
	}
	return best
}

// possibleWidths lists the widths that a sample without EOLs could have. Read
// as if rows never ended, it must at some point reach its width exactly, and
// get further right in doing so than it has been before.
func (d *detector) possibleWidths(f Format, in sample) []int {
	const most, widest = 1024, 1 << 14
	s := &d.scan
	f.Width = unbounded
	s.start(f, in.src, 0)
	d.widths = d.widths[:0]
	furthest := 0
	reach := func(x int) {
		if x > furthest && x <= widest && len(d.widths) < most {
			d.widths, furthest = append(d.widths, x), x
		}
	}
	if s.skipEOLs(); f.Coding == MH {
		// Run by run, because a row would join the empty one that may start the next.
		for x, color := 0, mh.White; ; color ^= 1 {
			run, next, err := runDecoder().DecodeRun(s.src, s.pos, color, widest-x)
			if err != nil {
				return d.widths
			}
			x, s.pos = x+run, next
			reach(x)
		}
	}
	for more := true; more; {
		more = s.readRow() == nil
		row := s.partial
		if more {
			row = s.row
		}
		for _, x := range row {
			reach(int(x))
		}
	}
	return d.widths
}
