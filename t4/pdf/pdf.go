// Package pdf writes fax pages as a PDF document.
//
// Each page is one fax-coded image at its true physical size. A page whose
// resolution is unknown is taken as fine (204x196 dpi) if it has a fax's width.
package pdf

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// Options choose how pages are stored. A nil *Options and the zero value work.
type Options struct {
	Coding t4.Coding // the default is MMR, the smallest
}

// The catalogue and the page tree have fixed numbers, so that a page can name
// its parent before that is written. Three objects follow for each page.
const (
	catalogObject = 1
	pagesObject   = 2
	perPage       = 3

	pointsPerInch = 72
	maxUnits      = 14400 // the longest side that readers accept (ISO 32000, C.2)
	maxOffset     = 9_999_999_999
)

var errClosed = errors.New("pdf: the Writer is closed")

// A Writer writes a document a page at a time, and keeps no page in memory.
type Writer struct {
	out     *bufio.Writer
	coding  t4.Coding
	size    int64
	offsets []int64 // of each object, by number less one
	data    []byte
	err     error
}

// NewWriter returns a Writer to w. The document is complete after Close.
func NewWriter(w io.Writer, o *Options) *Writer {
	o = cmp.Or(o, &Options{})
	return &Writer{out: bufio.NewWriter(w), coding: cmp.Or(o.Coding, t4.MMR), offsets: make([]int64, pagesObject)}
}

// Encode writes a document of the given pages.
func Encode(w io.Writer, pages []*t4.Image, o *Options) error {
	doc := NewWriter(w, o)
	for _, m := range pages {
		if err := doc.WritePage(m); err != nil {
			return err
		}
	}
	return doc.Close()
}

// WritePage adds a page.
func (w *Writer) WritePage(m *t4.Image) error {
	if w.err != nil {
		return w.err
	}
	options, k := t4.Options{Coding: w.coding}, 0
	switch w.coding {
	case t4.MR:
		options.K, k = 4, 4 // no line errors to contain, so any K will do
	case t4.MMR:
		k = -1
	}
	var err error
	if w.data, err = t4.AppendEncode(w.data[:0], m, &options); err != nil {
		return err
	}
	if w.size == 0 {
		w.printf("%%PDF-1.6\n%%\xE2\xE3\xCF\xD3\n") // the high bytes mark the file as binary
	}

	size, dpi := m.Rect.Size(), bitmap.AssumedResolution(m)
	width, height := float64(size.X)/dpi.X*pointsPerInch, float64(size.Y)/dpi.Y*pointsPerInch
	unit, userUnit := math.Ceil(max(width, height)/maxUnits), ""
	if unit > 1 {
		userUnit = " /UserUnit " + number(unit)
	}
	x, y := number(width/unit), number(height/unit)

	page := len(w.offsets) + 1
	w.offsets = append(w.offsets, make([]int64, perPage)...)
	w.object(page, nil, "/Type /Page /Parent %d 0 R /MediaBox [0 0 %s %s]%s /Contents %d 0 R /Resources << /XObject << /Fax %d 0 R >> >>",
		pagesObject, x, y, userUnit, page+1, page+2)
	content := fmt.Appendf(nil, "%s 0 0 %s 0 0 cm /Fax Do", x, y)
	w.object(page+1, content, "/Length %d", len(content))
	w.object(page+2, w.data, "/Type /XObject /Subtype /Image /Width %[1]d /Height %[2]d /ColorSpace /DeviceGray /BitsPerComponent 1 "+
		"/Filter /CCITTFaxDecode /DecodeParms << /K %[3]d /Columns %[1]d /Rows %[2]d /EndOfLine %[4]t >> /Length %[5]d",
		size.X, size.Y, k, w.coding != t4.MMR, len(w.data))
	return w.err
}

// Close ends the document. It does not close the underlying writer.
func (w *Writer) Close() error {
	switch {
	case w.err == errClosed:
		return nil
	case w.err != nil:
		return w.err
	case w.size == 0:
		return errors.New("pdf: a document needs a page")
	}
	var kids []byte
	for page := pagesObject + 1; page <= len(w.offsets); page += perPage {
		kids = fmt.Appendf(kids, "\n%d 0 R", page)
	}
	w.object(pagesObject, nil, "/Type /Pages /Count %d /Kids [%s]", (len(w.offsets)-pagesObject)/perPage, kids)
	w.object(catalogObject, nil, "/Type /Catalog /Pages %d 0 R", pagesObject)

	table := w.size
	if table > maxOffset {
		return errors.New("pdf: the document is over the format's limit of 10 GB")
	}
	w.printf("xref\n0 %d\n0000000000 65535 f \n", len(w.offsets)+1)
	for _, offset := range w.offsets {
		w.printf("%010d 00000 n \n", offset)
	}
	w.printf("trailer\n<< /Size %d /Root %d 0 R >>\nstartxref\n%d\n%%%%EOF\n", len(w.offsets)+1, catalogObject, table)
	if w.err = w.out.Flush(); w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

// object writes a dictionary, and its stream if it has one.
func (w *Writer) object(id int, stream []byte, dictionary string, args ...any) {
	w.offsets[id-1] = w.size
	w.printf("%d 0 obj\n<< %s >>\n", id, fmt.Sprintf(dictionary, args...))
	if stream != nil {
		w.printf("stream\n%s\nendstream\n", stream)
	}
	w.printf("endobj\n")
}

// printf relies on bufio.Writer to repeat its first error.
func (w *Writer) printf(format string, args ...any) {
	var n int
	n, w.err = fmt.Fprintf(w.out, format, args...)
	w.size += int64(n)
}

// number formats v without an exponent, which PDF does not have.
func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 32) }
