package t4

import (
	"errors"
	"fmt"
	"io"

	"github.com/t4fax/t4fax/internal/bitio"
)

// flushSize is how many bytes a Writer gathers before it writes.
const flushSize = 16 << 10

var errClosed = errors.New("t4: the Writer is closed")

// A Writer codes one page row by row. After Close, Reset starts another.
type Writer struct {
	dst io.Writer
	f   framer
	err error
}

// NewWriter returns a Writer of rows that are o.Width pixels wide, or WidthA4
// if that is not given. If o.Height is given, so many rows must be written.
func NewWriter(w io.Writer, o *Options) (*Writer, error) {
	opt, err := o.checked()
	if err != nil {
		return nil, err
	}
	if opt.Width == 0 {
		opt.Width = WidthA4
	} else if opt.Width > maxSide {
		return nil, fmt.Errorf("%w: a row cannot be %d pixels wide", ErrOptions, opt.Width)
	}
	page := &Writer{f: framer{opt: opt}}
	page.Reset(w)
	return page, nil
}

// Reset starts a new page on dst, with the same options.
func (w *Writer) Reset(dst io.Writer) {
	w.dst, w.err = dst, nil
	w.f.begin(w.f.out.Bytes[:0], w.f.opt, Resolution{})
}

// WriteRow codes the next row, which is packed as in [Image.Pix].
func (w *Writer) WriteRow(pixels []byte) error {
	if w.err != nil {
		return w.err
	}
	if want := rowBytes(w.f.opt.Width); len(pixels) != want {
		return fmt.Errorf("t4: a row of %d pixels takes %d bytes, not %d", w.f.opt.Width, want, len(pixels))
	}
	if w.err = w.f.addRow(pixels); w.err == nil && len(w.f.out.Bytes) > flushSize {
		w.send(len(w.f.out.Bytes) - 1) // the last byte may not be full
	}
	return w.err
}

// Close ends the page and writes what is left of it. It does not close the
// underlying writer.
func (w *Writer) Close() error {
	switch height := w.f.opt.Height; {
	case w.err == errClosed:
		return nil
	case w.err != nil:
		return w.err
	case w.f.rows == 0:
		return errors.New("t4: the page has no rows")
	case height != 0 && w.f.rows != height:
		return fmt.Errorf("t4: %d rows were written to a page of %d", w.f.rows, height)
	}
	w.f.end()
	if w.send(len(w.f.out.Bytes)); w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

func (w *Writer) send(n int) {
	data := w.f.out.Bytes[:n]
	if w.f.opt.BitOrder == LSBFirst {
		bitio.Reverse(data)
	}
	_, w.err = w.dst.Write(data)
	w.f.drop(n)
}
