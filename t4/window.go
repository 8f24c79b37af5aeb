package t4

import (
	"io"

	"github.com/t4fax/t4fax/internal/bitio"
)

// lookBehind is how many bytes a window keeps before the position: repair goes
// back into the EOL before a row.
const lookBehind = 8

// A window holds the part of the input around the position. It is a copy, so
// its bits can be reversed and mended in place.
type window struct {
	in       io.Reader
	buf      []byte
	base     int64 // the offset of buf in the input, in bytes
	reversed bool  // each byte of buf is reversed
	eof      bool  // buf reaches the end of the input
}

// fill moves the window on, to hold twice n bytes from buf[at] or the rest of the
// input. It returns how many bytes it dropped from the front. What it holds does
// not depend on how the input is cut into reads, so neither does a repair.
func (w *window) fill(at, n int) (dropped int, err error) {
	dropped = max(at-lookBehind, 0)
	kept, size := w.buf[dropped:], at-dropped+2*max(n, 4<<10)
	if cap(w.buf) < size {
		w.buf = make([]byte, 0, size+lookBehind)
	}
	w.buf = append(w.buf[:0], kept...)
	w.base += int64(dropped)
	for idle := 0; len(w.buf) < size; {
		free := w.buf[len(w.buf):size]
		got, err := w.in.Read(free)
		if w.reversed {
			bitio.Reverse(free[:got])
		}
		w.buf = w.buf[:len(w.buf)+got]
		if err == io.EOF {
			w.eof = len(w.buf) < size // as if the end had come in a read of its own
			break
		} else if err != nil {
			return dropped, err
		}
		if idle++; got > 0 {
			idle = 0
		} else if idle > 100 {
			return dropped, io.ErrNoProgress
		}
	}
	return dropped, nil
}

// setOrder makes buf read most significant bit first, given the input's order.
func (w *window) setOrder(o BitOrder) {
	if w.reversed != (o == LSBFirst) {
		w.reversed = !w.reversed
		bitio.Reverse(w.buf)
	}
}

// raw returns buf[i] as it is in the input.
func (w *window) raw(i int) byte {
	b := [1]byte{w.buf[i]}
	if w.reversed {
		bitio.Reverse(b[:])
	}
	return b[0]
}

const (
	digifaxMagic = "\x00PC Research, Inc"
	digifaxLen   = 64
	digifaxFine  = 29 // the byte of the header that is 1 at fine resolution
)

// digifax reports whether a Digifax page header starts at buf[at], and the
// resolution that it gives.
func (w *window) digifax(at int) (Resolution, bool) {
	if len(w.buf)-at < digifaxLen {
		return Resolution{}, false
	}
	for i := range len(digifaxMagic) {
		if w.raw(at+i) != digifaxMagic[i] {
			return Resolution{}, false
		}
	}
	if w.raw(at+digifaxFine) != 0 {
		return Fine, true
	}
	return Standard, true
}

// padding reports whether the input ends, from buf[at] on, with nothing but
// what transfers and editors add to a file: line ends, ^Z, blanks, idle bits.
func (w *window) padding(at int) bool {
	for i := at; w.eof && i < len(w.buf); i++ {
		switch w.raw(i) {
		case 0x00, '\n', '\r', 0x1A, ' ', 0xFF:
		default:
			return false
		}
	}
	return w.eof
}
