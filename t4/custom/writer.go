package custom

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"math"

	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/t4"
)

// Options choose how pages are stored. A nil *Options and the zero value work.
type Options struct {
	Method Method
}

var errClosed = errors.New("mhc: the Writer is closed")

// A Writer writes a .mhc file, a page at a time.
type Writer struct {
	dst     io.Writer
	method  Method
	started bool
	buf     []byte
	err     error
}

// NewWriter returns a Writer to w. The file is complete after Close.
func NewWriter(w io.Writer, o *Options) *Writer {
	return &Writer{dst: w, method: cmp.Or(cmp.Or(o, &Options{}).Method, Static)}
}

// Encode writes a file of one page. It converts m as [t4.Convert] does.
func Encode(w io.Writer, m image.Image, o *Options) error {
	file := NewWriter(w, o)
	if err := file.WritePage(t4.Convert(m)); err != nil {
		return err
	}
	return file.Close()
}

// WritePage adds a page, with trees of its own.
func (w *Writer) WritePage(m *t4.Image) error {
	if w.err != nil {
		return w.err
	}
	if err := m.Validate(); err != nil {
		return err
	}
	buf := w.buf[:0]
	if !w.started {
		buf = append(append(buf, Magic...), version)
	}
	be, start := binary.BigEndian, len(buf)
	buf = append(buf, byte(w.method))
	buf = be.AppendUint32(be.AppendUint32(buf, uint32(m.Rect.Dx())), uint32(m.Rect.Dy()))
	buf = be.AppendUint64(be.AppendUint64(buf, math.Float64bits(m.Resolution.X)), math.Float64bits(m.Resolution.Y))
	out := mh.Bits{Bytes: be.AppendUint64(buf, 0)}

	var err error
	switch w.method {
	case Static:
		_, err = encodeStatic(&out, m)
	case Adaptive:
		err = encodeAdaptive(&out, m)
	default:
		err = fmt.Errorf("mhc: unknown %v", w.method)
	}
	if err != nil {
		return err
	}
	record := out.Bytes[start:]
	be.PutUint64(record[headerLen-8:], uint64(len(record)-headerLen))
	w.buf, w.started = be.AppendUint32(out.Bytes, crc32.ChecksumIEEE(record)), true
	_, w.err = w.dst.Write(w.buf)
	return w.err
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	switch {
	case w.err == errClosed:
		return nil
	case w.err != nil:
		return w.err
	case !w.started:
		return errors.New("mhc: a file needs a page")
	}
	if _, w.err = w.dst.Write([]byte{endMark}); w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}
