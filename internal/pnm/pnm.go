// Package pnm reads PBM, PGM and PPM, raw or plain, and writes raw PBM. A file
// may hold several pictures, one after another.
package pnm

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// ErrFormat is wrapped by errors about a file that is not valid.
var ErrFormat = errors.New("invalid PBM, PGM or PPM")

var errCutOff = fmt.Errorf("the PBM, PGM or PPM is cut off: %w", io.ErrUnexpectedEOF)

// Write writes m as raw PBM.
func Write(w io.Writer, m *t4.Image) error {
	if _, err := fmt.Fprintf(w, "P4\n%d %d\n", m.Rect.Dx(), m.Rect.Dy()); err != nil {
		return err
	}
	if n := (m.Rect.Dx() + 7) / 8; m.Stride == n {
		_, err := w.Write(m.Pix[:n*m.Rect.Dy()])
		return err
	}
	for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
		if _, err := w.Write(m.Row(y)); err != nil {
			return err
		}
	}
	return nil
}

// A Reader reads the pictures of a file in turn.
type Reader struct {
	in     *bufio.Reader
	size   int64
	limits t4.Limits
	err    error
}

// NewReader returns a Reader of a file of size bytes. No picture is allocated
// that such a file could not hold.
func NewReader(r io.Reader, size int64, limits t4.Limits) *Reader {
	return &Reader{in: decodeText(bufio.NewReader(r)), size: size, limits: limits}
}

// Next returns the next picture: a *t4.Image for PBM, else an *image.Gray.
// After the last it returns io.EOF. Any error ends the file.
func (r *Reader) Next() (m image.Image, err error) {
	if r.err == nil {
		m, r.err = r.readPicture()
	}
	if r.err != nil {
		return nil, r.err
	}
	return m, nil
}

func (r *Reader) readPicture() (image.Image, error) {
	c, err := r.skipSpace()
	if err != nil {
		return nil, err
	}
	kind, _ := r.in.ReadByte()
	if c != 'P' || kind < '1' || kind > '6' {
		return nil, fmt.Errorf("%w: expected P1 to P6 at the start of a picture", ErrFormat)
	}
	plain, bilevel, samples := kind <= '3', kind == '1' || kind == '4', 1
	if kind == '3' || kind == '6' {
		samples = 3
	}
	header, check := []int64{0, 0, 0}, r.limits.CheckGrey
	if bilevel {
		header, check = header[:2], r.limits.Check
	}
	for i := range header {
		if header[i], err = r.number(); err != nil {
			return nil, cutOff(err)
		} else if header[i] == 0 {
			return nil, fmt.Errorf("%w: a size or maximum is 0", ErrFormat)
		}
	}
	if err := check(header[0], header[1]); err != nil {
		return nil, err
	}
	if pixels := header[0] * header[1]; pixels/8 > r.size || !bilevel && pixels > r.size {
		return nil, errCutOff
	}
	bounds := image.Rect(0, 0, int(header[0]), int(header[1]))
	if bilevel {
		m := t4.NewImage(bounds)
		return m, cutOff(r.readBits(m, plain))
	}
	if header[2] > 0xFFFF {
		return nil, fmt.Errorf("%w: the maximum value is over 65535", ErrFormat)
	}
	m := image.NewGray(bounds)
	return m, cutOff(r.readSamples(m, plain, samples, int(header[2])))
}

func cutOff(err error) error {
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return errCutOff
	}
	return err
}

func (r *Reader) readBits(m *t4.Image, plain bool) error {
	if !plain {
		_, err := io.ReadFull(r.in, m.Pix)
		for y := range m.Rect.Dy() {
			bitmap.ClearPadding(m.Row(y), m.Rect.Dx())
		}
		return err
	}
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			c, err := r.skipSpace()
			if err != nil {
				return err
			} else if c != '0' && c != '1' {
				return fmt.Errorf("%w: %q in row %d, where 0 or 1 belongs", ErrFormat, c, y)
			}
			m.SetColorIndex(x, y, c-'0')
		}
	}
	return nil
}

func (r *Reader) readSamples(m *image.Gray, plain bool, samples, maximum int) error {
	width := m.Rect.Dx()
	size := 1 + min(maximum>>8, 1)
	raw, row := make([]byte, width*samples*size), make([]byte, width*samples)
	for y := range m.Rect.Dy() {
		if !plain {
			if _, err := io.ReadFull(r.in, raw); err != nil {
				return err
			}
		}
		i := 0
		if !plain && maximum == 0xFF {
			i = copy(row, raw)
		}
		for ; i < len(row); i++ {
			v := int64(raw[i*size])
			if plain {
				var err error
				if v, err = r.number(); err != nil {
					return err
				}
			} else if size == 2 {
				v = v<<8 | int64(raw[2*i+1])
			}
			if v > int64(maximum) {
				return fmt.Errorf("%w: %d in row %d is over the maximum, %d", ErrFormat, v, y, maximum)
			}
			row[i] = uint8((int(v)*0xFF + maximum/2) / maximum)
		}
		grey := m.Pix[y*m.Stride:][:width]
		if copy(grey, row); samples == 3 {
			for x := range grey {
				grey[x] = bitmap.Luma(row[3*x], row[3*x+1], row[3*x+2])
			}
		}
	}
	return nil
}
