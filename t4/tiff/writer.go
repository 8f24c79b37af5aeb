package tiff

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// Options choose how pages are stored. A nil *Options and the zero value work,
// and with pages 1728 pixels wide also meet Profile S, which every Internet fax
// reads.
type Options struct {
	Coding   t4.Coding   // the default is MH
	BitOrder t4.BitOrder // the default is LSBFirst
}

var errClosed = errors.New("tiff: the Writer is closed")

// A Writer writes a multi-page TIFF, a page at a time.
//
// Each page states the number of pages, which only Close knows. If the
// destination can seek, pages are written as they come and Close goes back to
// them; a file must not have been opened for appending. Otherwise the coded
// pages are held in memory until Close.
type Writer struct {
	dst    io.Writer
	seeker io.WriteSeeker // dst, if it can seek
	origin int64          // where in it the file starts
	held   []byte

	opt         Options
	size        int64
	directories []int64
	strip       []byte
	err         error
}

// NewWriter returns a Writer to w. The file is complete after Close.
func NewWriter(w io.Writer, o *Options) *Writer {
	o = cmp.Or(o, &Options{})
	doc := &Writer{dst: w, opt: Options{cmp.Or(o.Coding, t4.MH), cmp.Or(o.BitOrder, t4.LSBFirst)}}
	if seeker, ok := w.(io.WriteSeeker); ok {
		if origin, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			doc.seeker, doc.origin = seeker, origin
		}
	}
	return doc
}

// Encode writes a file of the given pages.
func Encode(w io.Writer, pages []*t4.Image, o *Options) error {
	doc := NewWriter(w, o)
	for _, m := range pages {
		if err := doc.WritePage(m); err != nil {
			return err
		}
	}
	return doc.Close()
}

// WritePage adds a page. If its resolution is unknown and it has a fax's width,
// it is marked as fine (204x196 dpi).
func (w *Writer) WritePage(m *t4.Image) error {
	if w.err != nil {
		return w.err
	}
	o := t4.Options{Coding: w.opt.Coding, BitOrder: w.opt.BitOrder}
	if o.Coding != t4.MMR {
		o.Align, o.NoEndMark = t4.AlignEOL8, true
	}
	var err error
	if w.strip, err = t4.AppendEncode(w.strip[:0], m, &o); err != nil {
		return err
	}
	var header []byte
	if w.size == 0 {
		header = []byte{'I', 'I', 42, 0, 8, 0, 0, 0}
	}
	at := w.size + int64(len(header))
	// The strip follows the directory, whose size does not depend on where.
	stripAt := at + int64(len(marshal(binary.LittleEndian, at, w.fields(m, 0))))
	directory := marshal(binary.LittleEndian, at, w.fields(m, stripAt))
	if len(w.strip)%2 == 1 {
		w.strip = append(w.strip, 0) // the next directory starts on a word
	}
	if stripAt+int64(len(w.strip)) > math.MaxUint32 || len(w.directories) == math.MaxUint16 {
		return errors.New("tiff: the file is over the format's limit of 4 GB and 65535 pages")
	}
	w.directories = append(w.directories, at)
	w.write(slices.Concat(header, directory))
	w.write(w.strip)
	return w.err
}

// fieldCount is how many entries a directory has. PageNumber is the last.
const fieldCount = 17

func (w *Writer) fields(m *t4.Image, stripAt int64) []field {
	compression, options := compressionT4, long(tagT4Options, t4Fill)
	switch w.opt.Coding {
	case t4.MR:
		options = long(tagT4Options, t4Fill|t4TwoD)
	case t4.MMR:
		compression, options = compressionT6, long(tagT6Options, 0)
	}
	fillOrder := fillMSB
	if w.opt.BitOrder == t4.LSBFirst {
		fillOrder = fillLSB
	}
	dpi := bitmap.AssumedResolution(m)
	fields := [fieldCount]field{
		long(tagNewSubfileType, subfilePage),
		long(tagImageWidth, m.Rect.Dx()),
		long(tagImageLength, m.Rect.Dy()),
		short(tagBitsPerSample, 1),
		short(tagCompression, compression),
		short(tagPhotometric, whiteIsZero),
		short(tagFillOrder, fillOrder),
		{tagStripOffsets, typeLong, []uint64{uint64(stripAt)}},
		short(tagOrientation, bitmap.Upright),
		short(tagSamplesPerPixel, 1),
		long(tagRowsPerStrip, m.Rect.Dy()),
		long(tagStripByteCounts, len(w.strip)),
		rational(tagXResolution, dpi.X),
		rational(tagYResolution, dpi.Y),
		options,
		short(tagResolutionUnit, unitInch),
		{tagPageNumber, typeShort, []uint64{uint64(len(w.directories)), 0}},
	}
	return fields[:]
}

func rational(t tag, v float64) field {
	denominator := 1.0
	if v != math.Round(v) {
		denominator = 1000
	}
	return field{t, typeRational, []uint64{uint64(math.Round(v * denominator)), uint64(denominator)}}
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	switch {
	case w.err == errClosed:
		return nil
	case w.err != nil:
		return w.err
	case w.size == 0:
		return errors.New("tiff: a file needs a page")
	}
	// The number of pages and the link to the next directory lie side by side.
	for i, at := range w.directories {
		var next int64
		if i+1 < len(w.directories) {
			next = w.directories[i+1]
		}
		patch := binary.LittleEndian.AppendUint16(nil, uint16(len(w.directories)))
		w.writeAt(binary.LittleEndian.AppendUint32(patch, uint32(next)), at+2+fieldCount*classicEntrySize-2)
	}
	if w.seeker == nil {
		_, w.err = w.dst.Write(w.held)
	} else if w.err == nil {
		_, w.err = w.seeker.Seek(w.origin+w.size, io.SeekStart)
	}
	if w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

func (w *Writer) write(p []byte) {
	if w.size += int64(len(p)); w.seeker == nil {
		w.held = append(w.held, p...)
	} else if w.err == nil {
		_, w.err = w.dst.Write(p)
	}
}

func (w *Writer) writeAt(p []byte, offset int64) {
	if w.seeker == nil {
		copy(w.held[offset:], p)
	} else if w.err == nil {
		if _, w.err = w.seeker.Seek(w.origin+offset, io.SeekStart); w.err == nil {
			_, w.err = w.seeker.Write(p)
		}
	}
}
