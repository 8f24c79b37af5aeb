package t4

import (
	"fmt"
	"io"

	"github.com/t4fax/t4fax/mh"
)

// A Reader decodes the pages of a raw stream. Call ReadPage for each page, or
// NextPage and then ReadRow for each row.
//
// A *RowError or a *LimitError ends only the page: the next can still be read.
type Reader struct {
	opt Options
	err error // ends the stream

	in       window
	scan     scanner
	detector detector
	mender   mender

	pages   int
	ignored int64
	// again is how many bytes later the next page may start, if the last EOL
	// read belongs to the RTC after all.
	again int
	page  pageState
}

type pageState struct {
	open       bool // rows may follow in the stream
	err        error
	rows       int
	maxRows    int
	rowsHint   int // the height, if detection saw the end
	resolution Resolution
	damage     []Damage

	eols      int   // how many came before the current row
	eolStart  int64 // where the zeros of the last of them begin in the input
	goodStart int64 // where the row above starts, if it was good; else -1
	rowBits   int   // the length of a recent good row, with its EOL
	flipWork  int   // spent on this page, out of flipBudget
	keyRow    int   // in MR, the last one-dimensional row,
	k         int   // and its distance from the one before
	mended    bool  // a bit of the current row was flipped back
	tainted   bool  // the reference line is a repair

	queue []mh.Row // repaired rows that are still to be returned
}

// NewReader returns a Reader of the stream in r. It may read ahead.
func NewReader(r io.Reader, o *Options) *Reader {
	d := new(Reader)
	d.Reset(r, o)
	return d
}

// Reset makes r read another stream, reusing its buffers.
func (r *Reader) Reset(in io.Reader, o *Options) {
	r.opt, r.err = o.checked()
	r.in = window{in: in, buf: r.in.buf[:0]}
	r.scan.src, r.scan.pos = nil, 0
	r.pages, r.ignored, r.again = 0, 0, 0
	r.page = pageState{err: io.EOF}
}

// Damage lists the repaired rows of the current page, as far as it is read.
func (r *Reader) Damage() []Damage { return r.page.damage }

// Resolution returns that of the current page, if the stream has a header that
// tells it, as Digifax files do.
func (r *Reader) Resolution() Resolution { return r.page.resolution }

// Ignored returns how many bytes were passed over, zeros apart, because they
// belong to no page: noise before a page, or anything after the last.
func (r *Reader) Ignored() int64 { return r.ignored }

// NextPage skips what is left of the current page and finds the next. After the
// last page it returns io.EOF; with no page at all, ErrNotFax.
func (r *Reader) NextPage() (Format, error) {
	for r.page.open && r.err == nil {
		r.skipRow()
	}
	if r.err == nil {
		r.page = pageState{}
		r.err = r.openPage()
	}
	if r.err != nil {
		r.page = pageState{err: r.err}
		return Format{}, r.err
	}
	r.pages++
	r.page.maxRows = r.opt.Limits.maxRows(r.scan.Width)
	r.page.err = r.opt.Limits.Check(int64(r.scan.Width), int64(max(r.opt.Height, 1)))
	return r.scan.Format, r.page.err
}

// ReadRow decodes the next row of the page into pixels, packed as in
// [Image.Pix]. After the last row it returns io.EOF.
func (r *Reader) ReadRow(pixels []byte) error {
	if r.page.err == nil && len(pixels) < rowBytes(r.scan.Width) {
		return fmt.Errorf("t4: a row of %d pixels does not fit %d bytes: %w", r.scan.Width, len(pixels), io.ErrShortBuffer)
	}
	row, err := r.nextRow()
	if err == nil {
		row.Paint(pixels)
	}
	return err
}

// nextRow returns the next row of the page, held to Height and the limits.
func (r *Reader) nextRow() (mh.Row, error) {
	p := &r.page
	if p.err != nil {
		return nil, p.err
	}
	if p.rows == r.opt.Height && p.rows > 0 {
		return nil, io.EOF
	}
	row, err := r.streamRow()
	if err == io.EOF && p.rows < r.opt.Height {
		row, err = r.missingRow()
	}
	if err == nil {
		if p.rows++; p.rows > p.maxRows {
			err = r.opt.Limits.Check(int64(r.scan.Width), int64(p.rows))
		}
	}
	p.err = err
	return row, err
}

// streamRow returns the next row that the stream holds, repaired if need be.
func (r *Reader) streamRow() (mh.Row, error) {
	p, s := &r.page, &r.scan
	for {
		if len(p.queue) > 0 {
			row := p.queue[0]
			p.queue = p.queue[1:]
			return row, nil
		}
		if !p.open || !r.seekRow() {
			if r.err != nil {
				return nil, r.err
			}
			return nil, io.EOF
		}
		start := s.pos
		err := s.readRow()
		if err == nil {
			r.rowDone(start)
			return s.row, nil
		}
		if err := r.badRow(start, err); err != nil {
			return nil, err
		}
	}
}

// rowDone notes what repair may need to know of the good row just read.
func (r *Reader) rowDone(start int) {
	p, s := &r.page, &r.scan
	p.goodStart = r.offset(start)
	if s.oneD {
		if !p.tainted {
			p.k = p.rows - p.keyRow
		}
		p.keyRow, p.tainted = p.rows, p.mended
	} else if p.tainted {
		r.noteDamage(1, start, ErrReference)
	}
	p.mended = false
}

// skipRow passes over a row of a page that the caller has given up.
func (r *Reader) skipRow() {
	if !r.seekRow() {
		return
	}
	start := r.scan.pos
	if r.page.rows++; r.scan.readRow() == nil {
		return
	}
	if r.scan.pos = start; r.scan.EOL {
		r.seekEOL()
	} else {
		r.abandonPage()
	}
}
