package custom

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"

	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/t4"
)

func init() { image.RegisterFormat("mhc", Magic, Decode, DecodeConfig) }

// ReadOptions bound what is read. A nil *ReadOptions and the zero value work.
type ReadOptions struct {
	Limits t4.Limits
}

// A Reader reads the pages of a .mhc file in turn.
type Reader struct {
	src    io.Reader
	limits t4.Limits
	opened bool
	record bytes.Buffer
	method Method
	err    error // ends the file
}

// NewReader returns a Reader of the file in r.
func NewReader(r io.Reader, o *ReadOptions) *Reader {
	return &Reader{src: r, limits: cmp.Or(o, &ReadOptions{}).Limits}
}

// Decode reads the first page. The result is a *t4.Image.
func Decode(r io.Reader) (image.Image, error) {
	m, err := NewReader(r, nil).ReadPage()
	if err != nil {
		return nil, err
	}
	return m, nil
}

// DecodeConfig returns the size of the first page.
func DecodeConfig(r io.Reader) (image.Config, error) {
	file := NewReader(r, nil)
	if err := file.readRecord(); err != nil {
		return image.Config{}, err
	}
	m, _, err := file.parseRecord()
	return image.Config{ColorModel: m.ColorModel(), Width: m.Rect.Dx(), Height: m.Rect.Dy()}, err
}

// Method returns that of the page that was read last.
func (r *Reader) Method() Method { return r.method }

// ReadPage decodes the next page. After the last it returns io.EOF. A damaged
// page is an error, never repaired, but those after it can still be read.
func (r *Reader) ReadPage() (*t4.Image, error) {
	m := new(t4.Image)
	if err := r.ReadPageInto(m); err != nil {
		return nil, err
	}
	return m, nil
}

// ReadPageInto is like ReadPage, but reuses dst.Pix.
func (r *Reader) ReadPageInto(dst *t4.Image) error {
	*dst = t4.Image{Pix: dst.Pix[:0]}
	if r.err == nil {
		r.err = r.readRecord()
	}
	if r.err != nil {
		return r.err
	}
	m, body, err := r.parseRecord()
	if err != nil {
		return err
	}
	var decode rowDecoder
	if r.method == Adaptive {
		decode = newAdaptiveTrees().decodeRow
	} else if decode, body, err = readTrees(body); err != nil {
		return damaged(err)
	}

	width, height := m.Rect.Dx(), m.Rect.Dy()
	if height/8 > len(body) {
		return damaged("the page has more rows than bits")
	}
	m.Pix = slices.Grow(dst.Pix, m.Stride*height)[:m.Stride*height]
	var row mh.Row
	pos := 0
	for y := range height {
		if row, pos, err = decode(row, body, pos, width); err != nil {
			return damaged(fmt.Sprintf("row %d: %v", y, err))
		}
		row.Paint(m.Row(y))
	}
	if (pos+7)/8 != len(body) {
		return damaged("the page has more bits than rows")
	}
	*dst = m
	return nil
}

// readRecord reads the next page's bytes. It reads on into a file that was
// joined to this one.
func (r *Reader) readRecord() error {
	for first := !r.opened; ; first = false {
		if !r.opened {
			if err := r.readMagic(); err != nil {
				return err
			}
		}
		r.record.Reset()
		if err := r.read(1); err != nil {
			return err
		}
		if r.record.Bytes()[0] != endMark {
			break
		} else if first {
			return damaged("it has no pages")
		}
		r.opened = false
	}
	if err := r.read(headerLen - 1); err != nil {
		return err
	}
	size := binary.BigEndian.Uint64(r.record.Bytes()[headerLen-8:])
	return r.read(int64(min(size, math.MaxInt/16)) + checksumLen)
}

func (r *Reader) readMagic() error {
	atStart := r.record.Len() == 0
	r.record.Reset()
	err := r.read(int64(len(Magic)) + 1)
	head := r.record.Bytes()
	switch {
	case err == errCutOff && len(head) == 0 && !atStart:
		return io.EOF
	case !bytes.HasPrefix([]byte(Magic), head[:min(len(head), len(Magic))]):
		return damaged("no .mhc signature where a file should start")
	case err != nil:
		return err
	case head[len(Magic)] == 0:
		return damaged("version 0")
	case head[len(Magic)] > version:
		return fmt.Errorf("%w: it has format version %d, and this release reads up to %d", ErrVersion, head[len(Magic)], version)
	}
	r.opened = true
	return nil
}

// read adds n bytes to the record. Memory grows only as they really arrive.
func (r *Reader) read(n int64) error {
	r.record.Grow(int(min(n, 1<<17)) + bytes.MinRead)
	if _, err := io.CopyN(&r.record, r.src, n); err != io.EOF {
		return err
	}
	return errCutOff
}

// parseRecord checks the record, and returns its page without the pixels.
func (r *Reader) parseRecord() (m t4.Image, body []byte, err error) {
	be, record := binary.BigEndian, r.record.Bytes()
	end := len(record) - checksumLen
	if crc32.ChecksumIEEE(record[:end]) != be.Uint32(record[end:]) {
		return m, nil, damaged("a page's checksum is wrong")
	}
	r.method = Method(record[0])
	width, height := int64(be.Uint32(record[1:])), int64(be.Uint32(record[5:]))
	if r.method > Adaptive || width == 0 || height == 0 {
		return m, nil, damaged("a page has no size, or an unknown method")
	}
	if err := r.limits.Check(width, height); err != nil {
		return m, nil, err
	}
	m = t4.Image{Stride: int(width+7) / 8, Rect: image.Rect(0, 0, int(width), int(height))}
	dpi := t4.Resolution{X: math.Float64frombits(be.Uint64(record[9:])), Y: math.Float64frombits(be.Uint64(record[17:]))}
	if dpi.Known() {
		m.Resolution = dpi
	}
	return m, record[headerLen:end], nil
}
